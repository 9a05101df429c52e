"""OSRM: obtaining it, building its graph, running it and asking it."""
