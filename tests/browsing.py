"""The steps that tests of the service's page share."""

import re

from playwright.sync_api import expect

TIMEOUT_MS = 300_000  # the first search on a new machine compiles
MARKUP = "<img src=x onerror=alert(1)>"
ROWS = "Living\t5\t4\r\nBedroom\t4\t3,5\r\nKitchen\t4 m\t3\r\n"


def cell(page, column, row):
    return page.get_by_label(f"{column}, row {row}", exact=True)


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def paste(page, text):
    cell(page, "Name", 1).focus()
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("Control+V")


def upload(page, link, name, content):
    cell(page, "Name", 1).wait_for()
    with page.expect_file_chooser() as chooser:
        button(page, link).click()
    chooser.value.set_files({"name": name, "mimeType": "text/plain", "buffer": content})
    expect(page.get_by_role("status")).to_contain_text(name)


def submit(page, press=None):
    """The request that Generate sends, and the reply."""
    with page.expect_response("**/session/new") as reply:
        (press or button(page, "Generate plans").click)()
    return reply.value.request.post_data_json, reply.value.json()


def await_plans(page):
    page.locator(".results, .failure").wait_for(timeout=TIMEOUT_MS)
    expect(page.locator(".failure")).to_have_count(0, timeout=1)


def use_strips(page, manner="finish"):
    page.get_by_label("Strategy").select_option("strips")
    page.get_by_label("Manner").select_option(label=manner)


def download(page, label):
    page.get_by_text("Download", exact=True).click()
    with page.expect_download() as started:
        page.get_by_role("button", name=re.compile(f"^{label}")).first.click()
    return started.value
