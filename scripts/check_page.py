#!/usr/bin/env python3
"""Uses the HTML report in Chromium, by pointer and by keyboard, and fails if it misbehaves."""

import json
import os
import re
import shutil
import sys
import tempfile
from pathlib import Path

from selenium.webdriver.chrome.options import Options
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.chrome.webdriver import WebDriver
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.remote.webelement import WebElement

import checker
import sample_project
from sample_project import MARKUP, VERDICTS, check, expect

FLAGS = [
    "--headless",
    "--window-size=1280,900",
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-first-run",
]
LARGE_FILES, LARGE_LINES = 4, 2500
# What keeps a large report quick is that little of it is in the document at once.
MOST_ELEMENTS = 3000


def program(name: str) -> str:
    return shutil.which(name) or sys.exit(f"{name} is not on PATH")


def browser() -> WebDriver:
    options = Options()
    options.binary_location = program("chromium")
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    for flag in FLAGS + ["--no-sandbox"] * is_root:
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    return WebDriver(options, Service(program("chromedriver")))


class Page:
    def __init__(self, driver: WebDriver, file: Path, fragment: str = "") -> None:
        self.driver = driver
        driver.get("about:blank")
        driver.get(file.as_uri() + fragment)

    def one(self, selector: str) -> WebElement:
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def evaluate(self, expression: str) -> object:
        """Waits for a frame first, by when the page has handled what was done to it."""
        script = f"requestAnimationFrame(() => setTimeout(() => arguments[0]({expression})))"
        return self.driver.execute_async_script(script)

    def texts(self, selector: str) -> list[str]:
        found = f"[...document.querySelectorAll({json.dumps(selector)})]"
        texts = self.evaluate(f"{found}.map((it) => it.textContent)")
        assert isinstance(texts, list)
        return texts

    def click(self, selector: str) -> None:
        self.one(selector).click()
        self.evaluate("null")

    def press(self, *keys: str) -> None:
        for key in keys:
            ActionChains(self.driver).send_keys(key).perform()
            self.evaluate("null")

    def is_dark(self) -> bool:
        colour = str(self.evaluate("getComputedStyle(document.body).backgroundColor"))
        return all(int(it) < 128 for it in re.findall(r"\d+", colour)[:3])


def check_totals(page: Page, totals: dict[str, int]) -> None:
    expect("totals", page.texts(".figure strong"), [str(totals[it]) for it in VERDICTS])
    expect("the chart", len(page.texts("#chart span")), 4)
    names = ["All files", "bug.rkt", "grid", "cells.rkt", "=odd name", 'λ, "x".rkt', "alias.rkt"]
    expect("folders and files, by risk", page.texts("#tree .name"), names)
    expect("the bug is listed first", page.texts(".item .badge")[0], "refuted")
    expect("annotations are ranked", "peek" in page.texts("#suggestions code"), True)
    expect("nothing is fetched", page.evaluate("performance.getEntriesByType('resource')"), [])


def check_filters(page: Page) -> None:
    page.click("input[value='needs-annotation']")
    shown = set(page.texts(".item .badge"))
    expect("filter by verdict", shown, set(VERDICTS) - {"needs-annotation"})
    page.click("#clear")
    page.click("input[name='unsafe']")
    expect("filter by unsafe-", page.texts(".item code"), ["(unsafe-vector-ref v i)"])
    expect("the tree is filtered too", page.texts("#tree .name"), ["All files", "grid", "cells.rkt"])
    page.click("#clear")
    page.one("select[name='reason']").send_keys("guard")
    expect("filter by reason", page.texts(".item .why"), ["guard"])
    page.click("[data-reason='out-of-bounds']")
    expect("a reason in the totals is a filter", page.texts(".item .why"), ["out-of-bounds"])
    page.click("#clear")
    page.one("select[name='status']").send_keys("allowed")
    expect("filter by status", page.texts(".item .where"), ["bug.rkt:3:21 in any-post"])


def check_source(page: Page) -> None:
    source = sample_project.FILES["grid/cells.rkt"].splitlines()
    expect("the source is whole", page.texts(".code"), source)
    expect("its markup stays text", page.texts(".comment") + page.texts("img"), [f";; {MARKUP}"])
    marks = ["vector-ref", "unsafe-vector-ref", "vector-ref"]
    expect("each operator is marked", page.texts(".mark"), marks)
    expect("and labelled", page.texts(".labels .proved"), ["proved · guard"])
    page.click(".mark.proved")
    expect("a click explains", page.texts(".bound.proved b"), ["Lower bound ", "Upper bound "])
    expect("with the facts", "(< 0 (vector-length v))" in page.texts(".bound li")[-1], True)
    page.click(".mark.needs-annotation")
    expect("or the annotation", "(vector-length v)" in page.texts(".condition")[0], True)
    page.driver.refresh()
    expect("the address keeps the access", page.texts(".explanation h3"), ["vector-ref in cell"])
    page.click(".explanation .close")
    expect("the explanation closes", page.texts(".explanation"), [])


def check_keyboard(page: Page) -> None:
    page.press("j", Keys.ENTER)
    expect("j and Enter open", page.texts(".explanation h3"), ["vector-ref in last-post"])
    page.press("j", "j")
    expect("j goes on to the next file", page.texts(".explanation h3"), ["vector-ref in cell"])
    page.press("k", Keys.ESCAPE, Keys.ENTER)
    expect("k goes back", page.texts(".explanation h3"), ["vector-ref in any-post"])
    page.press(Keys.ESCAPE, Keys.ESCAPE, "2", "3", "4")
    expect("Esc lists, and digits filter", page.texts(".item .badge"), ["proved"])
    page.press("2", "/", "peek", Keys.ESCAPE)
    expect("/ searches", page.texts(".item code"), ["(unsafe-vector-ref v i)"])
    page.press("f", Keys.DOWN, Keys.LEFT)
    expect("the arrows fold the tree", page.texts("#tree .name"), ["All files", "grid"])
    page.press(Keys.RIGHT, Keys.DOWN, Keys.ENTER)
    expect("and walk it", page.texts(".pane-head h2"), ["All files / grid / cells.rkt"])
    page.press("?")
    expect("? lists the keys", page.one("#keys").is_displayed(), True)


def check_themes(page: Page) -> None:
    for scheme in ("dark", "light"):
        media = {"features": [{"name": "prefers-color-scheme", "value": scheme}]}
        page.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", media)
        expect(f"it follows a {scheme} system", page.is_dark(), scheme == "dark")
    page.click("#theme")
    expect("the button turns it dark", page.is_dark(), True)
    page.press("t")
    expect("t turns it light", page.is_dark(), False)


def write_large_project(folder: Path) -> Path:
    lines = (f"(define (f{n}) (vector-ref (vector 1 2) {n % 2}))\n" for n in range(LARGE_LINES))
    text = "#lang racket/base\n" + "".join(lines)
    folder.mkdir()
    for number in range(LARGE_FILES):
        (folder / f"{number}.rkt").write_text(text)
    return folder


def check_large(page: Page) -> None:
    def is_small() -> bool:
        return int(str(page.evaluate("document.querySelectorAll('*').length"))) < MOST_ELEMENTS

    expect("10,000 rows", page.texts("#matches"), ["10000 of 10000"])
    expect("are listed a page at a time", is_small(), True)
    page.click(".more")
    expect("and more on request", len(page.texts(".item")), 200)
    last = f"f{LARGE_LINES - 1}"
    page.press("/", last, Keys.ENTER, Keys.ENTER)
    expect("the last is found", page.texts(".explanation h3"), [f"vector-ref in {last}"])
    box = "document.getElementById('explanation').getBoundingClientRect()"
    expect("and on screen", page.evaluate(f"{box}.top > 0 && {box}.top < innerHeight"), True)
    expect("without drawing all its file", is_small(), True)


def main() -> None:
    arguments = checker.argument_parser(__doc__).parse_args()
    binary = arguments.fencepost or checker.build("--bin", "fencepost")
    with tempfile.TemporaryDirectory() as name, browser() as driver:
        sample, large = Path(name) / "sample.html", Path(name) / "large.html"
        project = sample_project.write(Path(name) / "sample")
        check(binary, project, ".", "--output", sample)
        check(binary, write_large_project(Path(name) / "large"), ".", "--output", large)
        report = json.loads(check(binary, project, ".", "--format", "json"))

        check_totals(Page(driver, sample), report["summary"]["verdicts"])
        check_filters(Page(driver, sample))
        check_source(Page(driver, sample, "#/grid/cells.rkt"))
        check_keyboard(Page(driver, sample))
        check_themes(Page(driver, sample))
        check_large(Page(driver, large))
        expect("the console is empty", driver.execute("getLog", {"type": "browser"})["value"], [])


if __name__ == "__main__":
    main()
