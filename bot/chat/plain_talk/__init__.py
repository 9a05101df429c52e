"""From what the reader makes of plain words to the commands that do it."""
