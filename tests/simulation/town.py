"""The people, their phones, and what their fingers can do."""

import re

from bot.rehearsal.stage import COORDINATOR

BOSS, BOT = "Coordinator", "The bot"
MAKERS = ("Ana", "Bea", "Cesc", "Flor", "Eva")
DRIVERS = ("Dani", "Hugo", "Eva")
PEOPLE = tuple(dict.fromkeys((BOSS, *MAKERS, *DRIVERS)))
ITEMS = ("face shields", "ear savers")
CUTOFF = 20 * 60
SETTINGS = {"unticked": "queue", "settle_hours": 24}  # until a coordinator changes them
ORIGIN = (41.4066, 2.1945)
DESTINATIONS = ((41.42805, 2.14345), (41.38905, 2.15245))
# Each maker has three homes of their own to move between, so a link says whose it is.
HOMES = {
    name: [(round(41.391 + 0.007 * n, 3), round(2.151 + 0.013 * k, 3)) for k in range(3)]
    for n, name in enumerate(MAKERS)
}


class Town:
    def __init__(self, stage):
        self.stage = stage
        self.phones = {n: stage.api.user(i, n) for i, n in enumerate(PEOPLE, COORDINATOR)}
        # As they first arrived: a phone that is slow to update still shows removed buttons.
        self.inbox = {name: [] for name in PEOPLE}
        self._written = {}

    def found(self):
        boss = self.phones[BOSS]
        boss.say("/origin {},{} the workshop".format(*ORIGIN))
        boss.say("/destination {},{} the hospital".format(*DESTINATIONS[0]))
        for role in ("maker", *["driver"] * len(DRIVERS)):
            boss.say(f"/invite {role}")
        self.stage.settle()
        for_makers, *for_drivers = re.findall(r"\?start=(\S+)", boss.transcript)
        for name in MAKERS:
            self.phones[name].say(f"/start {for_makers}")
            self.phones[name].pin(*HOMES[name][0])
        for name, code in zip(DRIVERS, for_drivers, strict=True):
            self.phones[name].say(f"/start {code}")
        self.stage.settle()
        self.news()

    def news(self):
        """What each person got since the last look."""
        new = {name: phone.inbox[len(self.inbox[name]) :] for name, phone in self.phones.items()}
        for name, messages in new.items():
            self.inbox[name] += messages
        return new

    def with_button(self, who, label):
        """Newest first."""
        return [m for m in reversed(self.inbox[who]) if label in labels(m)]

    def do(self, step):
        """Returns the id of the message sent, edited or tapped. None if there is no such thing."""
        return getattr(self, f"_{step.gesture}")(step.who, *step.args)

    def _say(self, who, text):
        self._written[who, text] = self.phones[who].say(text)
        return self._written[who, text]

    def _pin(self, who, place, kind):
        rough = 1500 if kind == "rough" else None
        return self.phones[who].pin(
            *place, live=kind == "live", forwarded=kind == "forwarded", accuracy=rough
        )

    def _forward(self, who, text):
        return self.phones[who].forward(text)

    def _reply(self, who, text):
        passed_on = self.with_button(who, "Reply")
        return self.phones[who].say(text, reply_to=passed_on[0]) if passed_on else None

    def _edit(self, who, old, new):
        if sent := self._written.pop((who, old), None):
            self.phones[who].edit(sent, new)
            self._written[who, new] = sent
        return sent

    def _tap(self, who, label, newer):
        if not (found := self.with_button(who, label)):
            return None
        message = found[min(newer, len(found) - 1)]
        self.phones[who].tap(label, message)
        return message.id


def labels(message):
    return [button.text for row in message.buttons for button in row if button.data]


def is_answer(message, label):
    return message.button(label).data.startswith("/pick")


def is_question(message):
    return any((b.data or "").startswith("/pick") for row in message.buttons for b in row)
