"""The steps of reading days, hours and shifts. Start at ../shifts.py."""
