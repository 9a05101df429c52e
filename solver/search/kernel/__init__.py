"""The code that numba compiles. Python calls only `annealing` and `packing`."""
