"""From the queue to routes: gather a brief, compute an outcome, publish it."""
