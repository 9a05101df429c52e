"""The rules of the day, as plain functions over plain values: no database, no clock."""
