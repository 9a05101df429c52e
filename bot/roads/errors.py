"""What can go wrong with roads. No message holds a coordinate, so each is safe to log."""


class RoadError(Exception):
    """The road engine cannot be installed, started or asked."""


class MapError(RoadError):
    """The map file is missing, damaged or has no roads."""
