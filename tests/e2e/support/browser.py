"""Headless Chromium, and the web page as a person uses it."""

import os
import shutil

import pytest

from harness import environment, wait_for

webdriver = pytest.importorskip("selenium.webdriver")

QUIET_FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
               "--disable-background-networking", "--disable-component-update", "--disable-sync",
               "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
               "--disable-dev-shm-usage"]


def start_browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    chromedriver = shutil.which("chromedriver")
    if not (chromium and chromedriver):
        pytest.skip("needs chromium and chromedriver on PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    for flag in QUIET_FLAGS + ["--no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(flag)
    options.add_argument("--window-size=1200,1400")
    options.set_capability("goog:loggingPrefs", {"browser": "WARNING"})
    options.ignore_local_proxy_environment_variables()
    service = webdriver.chrome.service.Service(chromedriver, env=environment())
    return webdriver.Chrome(service=service, options=options)


class WebPage:
    def __init__(self, browser, url):
        self.browser = browser
        self.run = browser.execute_script
        browser.get(url)

    def find(self, selector):
        """The first match that can be seen, once there is one."""
        return wait_for(lambda: self.run(
            "return [...document.querySelectorAll(arguments[0])].find(e => e.checkVisibility())",
            selector), f"nothing shows for {selector}")

    def texts(self, selector):
        return self.run("return [...document.querySelectorAll(arguments[0])]"
                        ".map(e => e.textContent)", selector)

    def wait_for_texts(self, selector, *texts):
        wait_for(lambda: self.texts(selector) == list(texts), lambda: self.texts(selector))

    def click(self, selector):
        self.find(selector).click()

    def press(self, label):
        """Clicks what a screen reader knows by that label."""
        self.click(f'[aria-label="{label}"]')

    def keys(self, *keys):
        self.browser.switch_to.active_element.send_keys(*keys)

    def fill(self, form, **values):
        """Puts values in as by pasting, which unlike typing takes any character."""
        self.run("""
            for (const [name, value] of Object.entries(arguments[1])) {
              const field = document.querySelector(`${arguments[0]} [name=${name}]`);
              field[typeof value === "boolean" ? "checked" : "value"] = value;
              field.dispatchEvent(new Event("input", {bubbles: true}));
            }""", form, values)

    def wait_for_picture(self, within, label):
        self.find(f'{within} svg[aria-label*="shows: {label}"]')

    def dots(self, layer):
        """The (x, y) of each dot in that layer of the twin."""
        path = self.run("return document.querySelector(arguments[0]).getAttribute('d')",
                        f"#twin .{layer}")
        return {tuple(map(int, dot.split("h")[0].split())) for dot in (path or "").split("M")[1:]}

    def complaints(self):
        """Script errors and breaches of the security policy; a refused request is neither."""
        return [entry["message"] for entry in self.browser.get_log("browser")
                if entry["source"] != "network"]
