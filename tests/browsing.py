"""Driving the page in a real browser."""

import os
import shutil
from contextlib import contextmanager
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect, sync_playwright

expect.set_options(timeout=30_000)
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
_NO_GPU = ["--disable-gpu", "--disable-software-rasterizer"]  # emulating one doubles the time
_PROGRAMS = ("chromium-headless-shell", "chromium", "google-chrome")


@contextmanager
def chromium():
    program = next(filter(None, map(shutil.which, _PROGRAMS)), None)
    if not program and not os.environ.get("CI"):
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=_QUIET + _NO_GPU)


class Tab:
    """On closing, it fails if anything went wrong in the console or was asked of another host."""

    def __init__(self, browser, url, **options):
        self.url, self.faults, self.refusals = url, [], set()
        self.page = page = browser.new_page(viewport={"width": 1360, "height": 900}, **options)
        page.on("pageerror", self.faults.append)
        page.on("console", lambda message: self.faults.append(message.text))
        own = (url, f"blob:{url}", "data:", "file:")
        page.on("request", lambda r: r.url.startswith(own) or self.faults.append(r.url))

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.page.close()
        # The browser logs each refusal, also those that a test brings about.
        expected = [f"status of {status}" for status in self.refusals]
        faults = [f for f in self.faults if not any(each in str(f) for each in expected)]
        assert not faults, faults

    def open(self, path="/", **query):
        self.page.goto(f"{self.url}{path}?{urlencode(query, doseq=True)}")
        return self._ready()

    def _ready(self):
        self.page.wait_for_selector("body[data-ready]")
        return self.page

    @contextmanager
    def loading(self):
        with self.page.expect_event("load"):
            yield
        self._ready()

    def follow(self, role, name, within=None):
        with self.loading():
            (within or self.page).get_by_role(role, name=name).first.click()

    def agree(self, answer="accept"):
        """To the next question that the page asks."""
        self.page.once("dialog", lambda dialog: getattr(dialog, answer)())

    def back(self):
        self.page.go_back()
        self._ready()

    def picture(self, expression):
        """A value computed from `cy`, the first picture."""
        return self.page.locator(".picture").first.evaluate(f"({{ cy }}) => {expression}")

    def place_of(self, label):
        """Where on the screen a node, or the middle of an edge, with this label is drawn."""
        canvas = self.page.locator(".canvas").first
        canvas.scroll_into_view_if_needed()
        find = """({ cy }, label) => {
            const found = cy.elements().filter((each) => each.data("label") === label)[0];
            return found.isNode() ? found.renderedPosition() : found.renderedMidpoint();
        }"""
        at, box = self.page.locator(".picture").first.evaluate(find, label), canvas.bounding_box()
        return box["x"] + at["x"], box["y"] + at["y"]

    def download(self, role, name):
        with self.page.expect_download() as saved:
            self.page.get_by_role(role, name=name, exact=True).click()
        return saved.value.path().read_bytes()
