"""Ruin and recreate under simulated annealing, compiled by numba. `annealing` is the way in."""
