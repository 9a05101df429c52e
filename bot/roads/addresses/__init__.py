"""Looking up typed addresses in an OpenStreetMap file, offline."""

from bot.roads.addresses.book import AddressBook, Lookup
from bot.roads.addresses.houses import Candidate

__all__ = ["AddressBook", "Candidate", "Lookup"]
