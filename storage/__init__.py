"""Tables, migrations and queries of the SQLite file."""
