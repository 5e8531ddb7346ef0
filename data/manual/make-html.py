#!/usr/bin/env python3
"""Makes the manual that F1 opens, from the README and the pages in docs."""

import argparse
import html
import pathlib
import re
import shutil
import string
import subprocess

HERE = pathlib.Path(__file__).resolve().parent
TOP = HERE.parents[1]
DOCS = TOP / "docs"
README = TOP / "README.md"


def name_in_manual(source):
    """None for a file that is no part of it."""
    if source == README:
        return "index.html"
    if not source.is_relative_to(DOCS):
        return None
    return re.sub(r"\.md$", ".html", source.relative_to(DOCS).as_posix())


def strip_tags(markup):
    return html.unescape(re.sub(r"<.*?>", "", markup))


def add_anchors(body):
    """With the names that forges give them, so that one link serves in both."""
    used = []

    def add(heading):
        name = re.sub(r"[^\w\- ]", "", strip_tags(heading[2]).lower()).replace(" ", "-")
        anchor = f"{name}-{used.count(name)}" if name in used else name
        used.append(name)
        return f'<{heading[1]} id="{anchor}">{heading[2]}</{heading[1]}>'

    return re.sub(r"<(h[1-6])>(.*?)</\1>", add, body)


def relink(body, source):
    def resolve(path):
        return name_in_manual((source.parent / path).resolve())

    def link(match):
        path, anchor, text = match.groups("")
        return f'<a href="{resolve(path)}{anchor}">{text}</a>' if resolve(path) else text

    body = re.sub(r'<a href="([^"#:]+)(#[^"]*)?">(.*?)</a>', link, body)
    return re.sub(r'(?<=<img src=")[^":]+(?=")', lambda match: resolve(match[0]), body)


def trim_readme(text):
    """Whoever reads the manual has the program, so of the opening, only the title, the summary
    and the pictures stay."""
    opening, mark, rest = text.partition("\n## ")
    title, summary, *others = opening.split("\n\n")
    pictures = [block for block in others if block.startswith("![")]
    return "\n\n".join([title, summary, *pictures]) + "\n" + mark + rest


def convert(cmark, source):
    text = source.read_text(encoding="utf-8")
    body = subprocess.run(
        [cmark, "--extension", "table"], input=trim_readme(text) if source == README else text,
        stdout=subprocess.PIPE, encoding="utf-8", check=True,
    ).stdout
    return relink(add_anchors(body), source)


def list_pages(index, present):
    """In the order of the README's table."""
    links = re.findall(r'<td><a href="([^"#]+\.html)">(.*?)</a>', index)
    return "\n".join(
        f'<a href="{name}"' + (' aria-current="page"' if name == present else "") + f">{title}</a>"
        for name, title in links
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cmark", help="the program cmark-gfm")
    parser.add_argument("output", type=pathlib.Path, help="a folder, which is replaced")
    parser.add_argument("depfile", type=pathlib.Path, help="where to list what was read")
    options = parser.parse_args()

    pages = [README, *sorted(DOCS.glob("*.md"))]
    pictures = sorted(DOCS.rglob("*.png"))
    bodies = {name_in_manual(page): convert(options.cmark, page) for page in pages}
    template = string.Template((HERE / "page.html").read_text(encoding="utf-8"))

    shutil.rmtree(options.output, ignore_errors=True)
    options.output.mkdir()
    shutil.copyfile(HERE / "style.css", options.output / "style.css")
    for picture in pictures:
        copy = options.output / name_in_manual(picture)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(picture, copy)
    for name, body in bodies.items():
        title = html.escape(strip_tags(re.search("<h1.*?</h1>", body)[0]))
        page = template.substitute(title=title, body=body,
                                   pages=list_pages(bodies["index.html"], name))
        (options.output / name).write_text(page, encoding="utf-8")

    # The folders change when a file is added.
    sources = [*pages, *pictures, *DOCS.glob("**/")]
    names = " ".join(str(source).replace(" ", "\\ ") for source in sources)
    options.depfile.write_text(f"{options.output}: {names}\n", encoding="utf-8")


if __name__ == "__main__":
    main()
