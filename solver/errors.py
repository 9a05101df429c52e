"""The one error that bad input raises."""


class InputError(ValueError):
    """Input that cannot be planned. The message names the place and the cause."""
