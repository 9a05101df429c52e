"""The steps of reading plain talk. Start at ../talk.py."""
