from hypothesis import given
from hypothesis import strategies as st

from bot.delivery.pacing import Pacing
from storage.queues import Priority


@given(
    st.lists(st.tuples(st.integers(1, 60), st.sampled_from(Priority)), min_size=100, max_size=200)
)
def test_sending_as_early_as_allowed_stays_under_telegrams_limits(letters):
    pacing, now, sent = Pacing(), 100.0, []
    for chat, priority in letters:
        now = max(now, pacing.ready_at(priority), pacing.resting(now).get(chat, 0))
        pacing.sending(chat, now, priority)
        sent.append((now, chat))
    for start, chat in sent:
        assert sum(start <= at < start + 1 for at, _ in sent) <= 30
        assert sum(start <= at < start + 5 and to == chat for at, to in sent) <= 5 + 2


def test_bulk_mail_leaves_room_for_replies():
    pacing = Pacing()
    for chat in range(24):
        pacing.sending(chat, 100.0, Priority.NOTICE)
    assert pacing.ready_at(Priority.REPLY) <= 100 < 101 < pacing.ready_at(Priority.NOTICE)


def test_one_failing_chat_holds_up_no_other():
    pacing = Pacing()
    for _ in range(20):
        pacing.failed(7, 100.0)
    assert pacing.resting(100.0) == {7: 130.0}
    assert pacing.ready_at(Priority.NOTICE) <= 100
