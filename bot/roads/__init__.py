"""Travel times, places and pictures."""
