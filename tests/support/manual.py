"""Checks the manual as it was built or installed."""

import html.parser
import urllib.parse


class Page(html.parser.HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.anchors = set()
        self.links = set()
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        for name, value in attributes:
            if name == "id":
                self.anchors.add(value)
            elif name in ("href", "src"):
                self.links.add(value)


def find_faults(folder):
    """Links and pictures that lead nowhere, and pages that the index does not lead to."""
    pages = {path.name: Page(path) for path in folder.glob("*.html")}
    faults = [f"index.html lacks {name}" for name in pages.keys() - pages["index.html"].links]
    for name, page in pages.items():
        for link in page.links:
            scheme, _, path, _, anchor = urllib.parse.urlsplit(urllib.parse.unquote(link))
            target = path or name
            if not scheme and not ((folder / target).is_file()
                                   and (not anchor or anchor in pages[target].anchors)):
                faults.append(f"{name} links to {link}")
    return sorted(faults)
