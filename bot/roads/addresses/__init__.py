"""Looking up typed addresses in an OpenStreetMap file, offline."""

from bot.roads.addresses.book import AddressBook, Lookup
from bot.roads.addresses.houses import Candidate
from bot.roads.addresses.index import MapError

__all__ = ["AddressBook", "Candidate", "Lookup", "MapError"]
