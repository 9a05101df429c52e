"""The page in a real browser."""

import pytest
from playwright.sync_api import expect

from bot.rehearsal.web import samples
from storage.people import Role

HOSTILE = '🙂 <img src=x onerror=alert(1)><script>alert(2)</script> &amp; <b>"x"</b>'


@pytest.fixture
def filled(director, town_of):
    town_of(0, 0)
    director.fill()


def set_up_by_the_guide(visitor):
    maker, coordinator = visitor.maker, visitor.coordinator
    for step, label in (("origin", "drivers set off"), ("destination", "they deliver")):
        assert visitor.step == step
        coordinator.tap(label)
        coordinator.tap("Send where I am")
        visitor.choose("Send")
    assert "Vall d’Hebron" in coordinator.heard

    visitor.take_suggestion()
    coordinator.tap("https://t.me/")
    visitor.choose("maker’s phone")
    assert visitor.step == "home"
    maker.tap("Send where I am")
    visitor.choose("Send")
    maker.say("20 face shields")

    visitor.take_suggestion()
    coordinator.tap("https://t.me/")
    visitor.choose("driver’s phone")
    assert visitor.step == "shift"
    visitor.take_suggestion()


def test_a_newcomer_is_led_through_a_whole_day(visitor, town_of):
    town_of(3, 1)
    maker, driver = visitor.maker, visitor.driver
    set_up_by_the_guide(visitor)
    assert visitor.step == "fill"
    visitor.press("Fill the town")
    visitor.press("To the cutoff")
    assert visitor.clock == "Sun 20 Dec 20:00"
    assert "Maker 1 · 20 face shields" in driver.heard
    assert "20 face shields" in maker.last and "Mon 21 Dec" in maker.last

    driver.root.locator(".picture").last.click()
    expect(visitor.page.locator("dialog img")).not_to_have_js_property("naturalWidth", 0)
    visitor.page.keyboard.press("Escape")
    link = driver.root.get_by_role("link", name="Waze").first
    expect(link).to_have_attribute("target", "_blank")
    assert "noreferrer" in link.get_attribute("rel")

    driver.tap("drive it")
    visitor.press("To the morning")
    assert (visitor.clock, visitor.step) == ("Mon 21 Dec 09:00", "start")
    driver.tap("Start")
    visitor.press("+15 min")
    assert visitor.clock == "Mon 21 Dec 09:15"
    while visitor.step == "drive":
        driver.tap("Collected")
    driver.attach("Sample photo")
    expect(driver.root).to_contain_text("Photo saved", timeout=30_000)
    driver.tap("Delivered")
    assert "Delivered" in maker.last and "20 face shields" in maker.last
    assert visitor.step == "again"


def test_hostile_looking_text_stays_text(filled, visitor):
    maker, page = visitor.maker, visitor.page
    maker.say(f"/address {HOSTILE}")
    assert HOSTILE in maker.last
    with page.expect_file_chooser() as chooser:
        maker.attach("file from this computer")
    chooser.value.set_files({"name": "<img src=x>.html", "mimeType": "text/html", "buffer": b"<p>"})
    expect(maker.root.locator(".file b")).to_have_text("<img src=x>.html")
    assert maker.root.locator("img, script, .mine .text b").count() == 0

    # A command after an emoji is cut at the right place, and a Telegram link is no real link.
    maker.say("🙂🙂 /stock https://T.me/someone")
    assert maker.root.locator(".mine").last.locator(".link").all_text_contents() == [
        "/stock",
        "https://T.me/someone",
    ]
    maker.tap("T.me/someone")
    expect(page.locator("dialog")).to_contain_text("does not follow it")
    assert maker.root.locator(".mine .text a").count() == 0


def test_the_keyboard_types_lines_edits_and_opens_the_menu(filled, visitor):
    maker, keyboard = visitor.maker, visitor.page.keyboard
    keyboard.press("Alt+1")
    keyboard.type("7 face shields")
    keyboard.press("Shift+Enter")
    keyboard.type("3 door openers\n")
    visitor.rest()
    assert "7 face shields" in maker.last and "3 door openers" in maker.last

    keyboard.press("ArrowUp")
    expect(maker.input).to_have_value("7 face shields\n3 door openers")
    maker.say("9 face shields")
    expect(maker.root.locator(".mine").last).to_contain_text("edited")
    assert "9 face shields" in maker.last

    for key in ("Shift+Tab", "Enter", "Enter"):
        keyboard.press(key)
    expect(maker.root.locator(".mine .text").last).to_have_text("/stock")


def test_sheets_go_in_and_come_out(visitor):
    coordinator = visitor.coordinator
    coordinator.attach("Sample sheet of makers")
    coordinator.tap("Import")
    coordinator.say("/people")
    assert all(f"Maker {number}" in coordinator.last for number in samples.SHEET_MAKERS)

    coordinator.say("/export")
    with visitor.page.expect_download() as download:
        coordinator.root.locator(".theirs .file").click()
    assert download.value.suggested_filename.endswith(".xlsx")
    assert download.value.path().read_bytes().startswith(b"PK")


def test_a_click_on_the_sketch_pins_that_place(director, visitor):
    visitor.coordinator.attach("Location")
    dot = visitor.page.locator("dialog g", has_text="Sants").locator("circle")
    dot.click()
    visitor.choose("Send")
    sent = next(m for m in director.cast.phones[Role.COORDINATOR].chat if m.location)
    assert sent.location == pytest.approx(samples.PLACES["sants"], abs=0.002)


def test_a_narrow_window_shows_one_phone_in_the_chosen_language(visitor):
    page = visitor.page
    page.set_viewport_size({"width": 360, "height": 740})
    page.get_by_label("Language").select_option("ca")
    visitor.rest()
    assert "català" in visitor.coordinator.heard
    named = page.inner_text("#step").partition("«")[2].partition("»")[0]
    expect(visitor.coordinator.root.get_by_role("button", name=named)).to_be_visible()
    expect(page.locator("#fill")).to_have_text("Omple la ciutat")

    visitor.press("Conductor", within="#tabs")
    expect(page.locator(".phone:visible h2")).to_have_text(["Conductor 1"])
    assert page.locator("html").evaluate("root => root.scrollWidth") == 360
