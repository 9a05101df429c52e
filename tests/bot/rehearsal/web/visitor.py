"""Someone at the page. Each action waits for the bot to come to rest."""


class Visitor:
    def __init__(self, context, url):
        self.errors, self.requests = [], []
        context.on("request", lambda request: self.requests.append(request.url))
        self.page = context.new_page()
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("console", lambda m: m.type == "error" and self.errors.append(m.text))
        self.page.goto(url)
        self.maker, self.driver, self.coordinator = (
            Handset(self, role) for role in ("maker", "driver", "coordinator")
        )
        self.rest()

    def rest(self):
        # The first plan may wait for compilation.
        self.page.wait_for_selector("body[data-activity=idle]", timeout=600_000)

    def press(self, label, within="body"):
        self.page.locator(within).get_by_role("button", name=label).last.click()
        self.rest()

    def choose(self, label):
        self.press(label, within="dialog")

    def take_suggestion(self):
        self.page.click("#suggestion")
        self.rest()

    @property
    def step(self):
        return self.page.get_attribute("body", "data-step")

    @property
    def clock(self):
        return self.page.inner_text(".clock")


class Handset:
    def __init__(self, visitor, role):
        self._visitor, self._selector = visitor, f"#{role}"
        self.root = visitor.page.locator(self._selector)
        self.input = self.root.locator("textarea")

    def say(self, text):
        self.input.fill(text)
        self.input.press("Enter")
        self._visitor.rest()

    def tap(self, label):
        self._visitor.press(label, within=self._selector)

    def attach(self, option):
        self.tap("Attach")
        self._visitor.choose(option)

    @property
    def heard(self):
        return "\n".join(self.root.locator(".theirs .text").all_text_contents())

    @property
    def last(self):
        return self.root.locator(".theirs .text").last.text_content()
