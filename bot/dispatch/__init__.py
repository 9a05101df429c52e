"""The rules of the day: stock, availability, planning and progress."""
