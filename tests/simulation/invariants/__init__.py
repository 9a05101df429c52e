"""Each check takes the run and its latest turn, and yields what is wrong, in words."""

from tests.simulation import vehicles
from tests.simulation.invariants import changes, health, homes, notices, queue, stock, stops

# By the number of the invariant. 0 is for what any bot owes.
CHECKS = {
    0: health.CHECKS,
    1: stock.CHECKS,
    2: [*stops.CHECKS, *vehicles.CHECKS],
    3: notices.PROMISES,
    4: notices.CHECKS,
    5: queue.CHECKS,
    6: homes.CHECKS,
    7: changes.UNDOING,
    8: changes.CHECKS,
}
