"""The steps of reading what a maker has ready. Start at ../quantities.py."""
