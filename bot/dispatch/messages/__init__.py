"""The rules for messages between members."""
