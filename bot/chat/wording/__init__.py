"""The longer messages, put together from the catalogues."""
