"""Stored jobs and timed work: all that is too slow, or too early, for a reply."""
