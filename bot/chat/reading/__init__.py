"""Readers of what people type. Pure functions: text in, meaning or doubt out."""
