"""From the queue to routes: gather the input, compute an outcome, publish it."""
