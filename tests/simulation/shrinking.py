"""Delta debugging: from a long list that fails to a short one that fails in the same way."""


def shrink(steps, fails, group=None):
    """No single step of the result can go. Steps with the same `group` are first tried together."""
    for name in dict.fromkeys(map(group, steps)) if group else ():
        if fails(rest := [step for step in steps if group(step) != name]):
            steps = rest
    size = max(1, len(steps) // 2)
    while True:
        shorter = _without_runs(steps, size, fails)
        if size == 1 and len(shorter) == len(steps):
            return steps
        steps, size = shorter, max(1, size // 2)


def _without_runs(steps, size, fails):
    """From the end, as late steps depend on early ones."""
    for end in range(len(steps), 0, -size):
        if fails(rest := steps[: max(0, end - size)] + steps[end:]):
            steps = rest
    return steps
