"""The index page, filled in once Sphinx has read the chapters and the glossary."""

import re
from collections.abc import Iterator
from itertools import groupby

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective
from sphinx.util.nodes import make_refnode

from .terms import Section, Term, entries

_GLOSSARY = "book/glossary"
_CHAPTER = re.compile(r"notebooks/(\d+)_\w+")
_DEFINES_NOTHING = re.compile(r"Summary|Exercise")


class Placeholder(nodes.General, nodes.Element):
    """Where the index will stand."""


class TermIndex(SphinxDirective):
    def run(self) -> list[nodes.Node]:
        return [Placeholder()]


def fill(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    for placeholder in list(doctree.findall(Placeholder)):
        placeholder.replace_self(_index(app, docname))


def _index(app: Sphinx, docname: str) -> list[nodes.Node]:
    chapters = {
        int(match[1]): page for page in app.env.found_docs if (match := _CHAPTER.fullmatch(page))
    }
    sections = [
        section
        for number, page in sorted(chapters.items())
        for section in _sections(app.env.get_doctree(page), number, page)
    ]
    glossary = list(_terms(app.env.get_doctree(_GLOSSARY)))
    letters = nodes.paragraph(classes=["sk-letters"])
    body = nodes.container(classes=["sk-index"])
    index = entries(glossary, sections)
    for letter, names in groupby(index, key=lambda name: name[0].upper()):
        anchor, items = f"letter-{letter.lower()}", nodes.bullet_list()
        letters += nodes.reference("", letter, refid=anchor)
        for name in names:
            line = nodes.paragraph("", "", nodes.strong("", name))
            for place in index[name]:
                label = nodes.Text(f"{place.chapter}. {place.title}")
                line += make_refnode(app.builder, docname, place.page, place.anchor, label)
            if not index[name]:
                line += make_refnode(app.builder, docname, _GLOSSARY, "", nodes.Text("Glossary"))
            items += nodes.list_item("", line)
        body += [nodes.rubric("", letter, ids=[anchor]), items]
    return [letters, body]


def _terms(glossary: nodes.document) -> Iterator[Term]:
    for body in glossary.findall(nodes.tbody):
        for row in body.findall(nodes.row):
            name = _text(row.children[0]).removesuffix(", $")
            yield Term(name, int(row.children[-1].astext()))


def _sections(chapter: nodes.document, number: int, page: str) -> Iterator[Section]:
    paragraphs: dict[nodes.Element, list[str]] = {s: [] for s in chapter.findall(nodes.section)}
    for paragraph in chapter.findall(nodes.paragraph):
        section = paragraph.parent
        while section and section not in paragraphs:
            section = section.parent
        paragraphs.get(section, []).append(_text(paragraph))
    for section, texts in paragraphs.items():
        title = section[0].astext().removeprefix(f"{number}. ")
        if not _DEFINES_NOTHING.match(title):
            yield Section(number, page, section["ids"][0], title, tuple(texts))


def _text(node: nodes.Node) -> str:
    if isinstance(node, nodes.Text):
        return node.astext().replace("\n", " ")
    if isinstance(node, nodes.math):
        return "$"
    inner = "".join(map(_text, node.children))
    return f"**{inner}**" if isinstance(node, nodes.strong) else inner
