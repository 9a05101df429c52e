"""The default method. Importing this package does not import numba; `kernel` does."""
