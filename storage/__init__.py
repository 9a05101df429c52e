"""Tables, migrations and queries of the SQLite file."""

import recull_renamed

recull_renamed.install()
