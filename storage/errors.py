class StorageError(Exception):
    """The database cannot be used. The message says why and what to do."""
