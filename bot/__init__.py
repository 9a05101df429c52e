"""The Recull bot."""
