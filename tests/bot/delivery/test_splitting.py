import html

from hypothesis import given
from hypothesis import strategies as st

from bot.delivery.splitting import fits, plain, split

words = st.text("a <&>é😀", min_size=1, max_size=30).map(lambda text: html.escape(text + "x"))
parts = st.one_of(
    words, words.map(lambda w: f'<a href="https://example.invalid/{"q" * 90}">{w}</a>')
)
runs = st.tuples(parts, st.sampled_from(["\n\n", "\n", " · ", " "]), st.integers(1, 300))


@given(st.lists(runs, min_size=1, max_size=5))
def test_every_part_fits_and_no_text_is_lost(runs):
    source = "".join((part + separator) * times for part, separator, times in runs)
    pieces = split(source)

    def letters(text):
        return "".join(plain(text).replace("·", "").split())

    assert all(map(fits, pieces))
    assert "".join(map(letters, pieces)) == letters(source)


def test_a_stop_is_not_cut_from_its_links():
    stop = (
        '<b>1.</b> Name\n<a href="https://a.invalid">Map</a> · <a href="https://b.invalid">Waze</a>'
    )
    assert split("\n\n".join([stop] * 31)) == ["\n\n".join([stop] * 30), stop]  # 90 entities
