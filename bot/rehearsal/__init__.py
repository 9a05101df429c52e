"""A local Bot API stand-in and the demo that runs on it."""
