"""The strategies' parameters."""

from types import SimpleNamespace

from solver.search.layout import Tuning

K = SimpleNamespace(
    tuning=Tuning(),
    time=0.1,
    hot=0.7,
    cold=0.05,
    warm=0.3,
    first=100,
    child=50,
    pop=8,
    grow=1.3,
    stall=4,
    gap=0.05,
    part_routes=5,
    part_steps=20,
    part_hot=0.3,
    part_end=0.05,
    part_cold=0.02,
    part_free=1.0,
    many=10,
)
