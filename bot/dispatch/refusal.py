class Refusal(Exception):
    """The rules say no. `code` names a text under [refusal] in the catalogues."""

    def __init__(self, code: str, **values: object) -> None:
        super().__init__(code)
        self.code = code
        self.values = values
