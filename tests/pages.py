"""The project's Markdown pages, and the blocks of code in them."""

import re

from support import ROOT

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), *ROOT.glob("contrib/*/*.md")])
WALKTHROUGHS = ("first-plan", "first-lp", "plugin-tutorial", "writing-a-reader")
# The other guides' commands need the reader's own files, a server or a benchmark's time.
FOLLOWED_GUIDES = ("blueprints", "habits", "buildings", "pipelines")


def blocks(page):
    """The language and the text of each fenced block."""
    text = page.read_text(encoding="utf-8")
    return re.findall(r"^```(\w*)\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def blocks_in(language, page):
    return [block for found, block in blocks(page) if found == language]


def page_id(page):
    return page.relative_to(ROOT).as_posix()
