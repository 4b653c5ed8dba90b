"""Chromium, driven through the DevTools protocol on a pair of pipes."""

import json
import os
import subprocess
from contextlib import contextmanager
from itertools import count

FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-back-forward-cache",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--remote-debugging-pipe",
]


class Page:
    """One tab. ``events`` collects all that it reports."""

    def __init__(self, browser):
        self.browser, self.events, self.numbers, self.session = browser, [], count(1), {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", **target, flatten=True)
        for domain in "Page", "Runtime", "Log", "Network":
            self.call(f"{domain}.enable")

    def send(self, method, **params):
        request = {"id": next(self.numbers), "method": method, "params": params, **self.session}
        self.browser.stdin.write(json.dumps(request).encode() + b"\0")
        self.browser.stdin.flush()
        return request["id"]

    def call(self, method, **params):
        number = self.send(method, **params)
        while (message := self.receive()).get("id") != number:
            pass
        assert "error" not in message, (method, message["error"])
        return message["result"]

    def receive(self):
        text = bytearray()
        while (byte := self.browser.stdout.read(1)) != b"\0":
            assert byte, "Chromium has stopped"
            text += byte
        self.events.append(json.loads(text))
        assert not self.reported("Page.javascriptDialogOpening")
        return self.events[-1]

    def reported(self, *methods):
        return [event["params"] for event in self.events if event.get("method") in methods]

    def open(self, place):
        """Goes to a file or a URL."""
        with self.loading():
            self.call("Page.navigate", url=place if isinstance(place, str) else place.as_uri())

    def click(self, selector):
        """Follows a link, or sends a form."""
        assert self.evaluate(f"{_element(selector)} !== null"), selector
        self.leave(f"{_element(selector)}.click()")

    def back(self):
        """The browser's Back button. The page is loaded again, as after a longer absence."""
        self.leave("history.back()")
        self.evaluate("new Promise(resolve => setTimeout(resolve))")  # after the page's own timers

    def leave(self, script):
        """Runs a script that loads another page. Its answer can be lost with the old page."""
        with self.loading():
            self.send("Runtime.evaluate", expression=script)

    def type(self, selector, text):
        """Replaces a field's text."""
        self.evaluate(f"(field => (field.focus(), field.select()))({_element(selector)})")
        self.call("Input.insertText", text=text)

    def press(self, selector):
        """Clicks on something that loads no page."""
        self.call("Runtime.evaluate", expression=f"{_element(selector)}.click()", userGesture=True)

    def download(self, selector, folder):
        """The file that a click downloads."""
        self.call("Page.setDownloadBehavior", behavior="allow", downloadPath=str(folder))
        self.events.clear()
        self.press(selector)
        while "completed" not in [one["state"] for one in self.reported("Page.downloadProgress")]:
            assert not self.reported("Page.loadEventFired"), self.shown(".problem")
            self.receive()
        return folder / self.reported("Page.downloadWillBegin")[0]["suggestedFilename"]

    def choose_file(self, selector, path):
        field = self.call("Runtime.evaluate", expression=_element(selector))["result"]
        self.call("DOM.setFileInputFiles", files=[str(path)], objectId=field["objectId"])

    def resize(self, width, height=800):
        metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.call("Emulation.setDeviceMetricsOverride", **metrics)

    @contextmanager
    def loading(self):
        self.evaluate("0")
        self.events.clear()
        yield
        while not self.reported("Page.loadEventFired"):
            self.receive()

    def shown(self, selector):
        """The texts of the elements that can be seen."""
        elements = f"[...document.querySelectorAll({json.dumps(selector)})]"
        return self.evaluate(f"{elements}.filter(e => e.checkVisibility()).map(e => e.textContent)")

    def evaluate(self, script):
        answer = self.call(
            "Runtime.evaluate", expression=script, returnByValue=True, awaitPromise=True
        )
        return answer["result"].get("value")


def _element(selector):
    return f"document.querySelector({json.dumps(selector)})"


@contextmanager
def new_page(chromium, profile):
    as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
    # Chromium reads descriptor 3 and writes descriptor 4.
    command = ["sh", "-c", 'exec "$@" 3<&0 4>&1 >/dev/null 2>&1', "sh", chromium, *FLAGS, *as_root]
    with subprocess.Popen(
        [*command, f"--user-data-dir={profile}"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as browser:
        try:
            yield Page(browser)
        finally:
            browser.terminate()
