"""How large a spreadsheet may be."""

MEGABYTE = 1024 * 1024
MAX_BYTES = 10 * MEGABYTE
MAX_UNPACKED_BYTES = 50 * MEGABYTE
MAX_TABS = 50
MAX_ROWS = 10_000
MAX_COLUMNS = 100
# Formatting makes a workbook list cells that hold nothing, and they take time too.
MAX_SCANNED_CELLS = 2_000_000
# In a CSV file, counting empty lines between rows and line breaks inside cells.
MAX_LINES = 100_000
MAX_TEXT = 4096
MAX_QUANTITY = 1_000_000
# Rows with something in them that may come before the header.
MAX_TITLE_ROWS = 30
