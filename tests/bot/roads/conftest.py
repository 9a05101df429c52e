from tests.fixtures.osrm import road_cache, town_map, town_roads  # noqa: F401
