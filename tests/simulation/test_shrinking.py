from tests.simulation.shrinking import shrink


def test_only_the_steps_that_cause_a_failure_are_left_in_their_order():
    assert shrink(list(range(100)), lambda steps: {7, 40, 93} <= set(steps)) == [7, 40, 93]


def test_a_step_goes_once_the_step_that_needed_it_has_gone():
    def fails(steps):
        return 5 in steps and (1 not in steps or 9 in steps)

    assert shrink(list(range(10)), fails) == [5]


def test_a_long_story_takes_far_fewer_tries_than_it_has_steps():
    tries = []

    def fails(steps):
        tries.append(steps)
        return {100, 700} <= set(steps)

    assert shrink(list(range(1000)), fails, group=lambda step: step % 5) == [100, 700]
    assert len(tries) < 50
