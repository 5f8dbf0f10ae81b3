"""Finding where the chapters define their terms.

The glossary's terms are looked for in the chapter that it names. Any other bold phrase is a term
if its sentence treats it as a name, which leaves out run-in sentences and stressed words.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

_BOLD = re.compile(r"\*\*(.+?)\*\*")
_SMALL_WORDS = frozenset({"a", "an", "the", "of", "on", "in", "by", "at", "with", "to"})
_ENDING = re.compile(r"(?<=\w{4})(ing|ly|ures?|ed|es?)$|(?<=[^s])s$")
_DETERMINER = r"\b(an?|the|its|their|called|known as|\w+’s)"
_BEFORE_WORD = re.compile(rf"{_DETERMINER} $", re.I)
_BEFORE_PHRASE = re.compile(rf"({_DETERMINER}( mean)?|\bthis( is)?) $", re.I)
_CLOSES = re.compile(r"\s*([.,:;(]|\$|$|(of|is|are|and|or|for|in|on|at|to|that|which|with)\b)")


@dataclass(frozen=True)
class Section:
    chapter: int
    page: str
    anchor: str
    title: str
    paragraphs: tuple[str, ...]  # plain text, with **bold** marked and each formula as "$"


@dataclass(frozen=True)
class Term:
    """A term of the glossary, and the chapter that it gives."""

    name: str
    chapter: int


def entries(glossary: Sequence[Term], sections: Sequence[Section]) -> dict[str, list[Section]]:
    """Return the index in alphabetical order. A term that was not found has no sections."""
    found = {term.name: _definition(term, sections) for term in glossary}
    names = {_forms(term.name)[0]: term.name for term in glossary}
    for section in sections:
        here = [_words(term.name) for term in glossary if term.chapter == section.chapter]
        for name in _named(section):
            words = _words(name)
            if not any(words <= term or (len(term) > 1 and term < words) for term in here):
                places = found.setdefault(names.setdefault(words, name), [])
                if section not in places:
                    places.append(section)
    return dict(sorted(found.items(), key=lambda entry: re.findall(r"\w+", entry[0].casefold())))


def _definition(term: Term, sections: Sequence[Section]) -> list[Section]:
    """Return the section with the strongest claim. A chapter's opening loses a tie."""
    chapter = [section for section in sections if section.chapter == term.chapter]
    claims = {
        section: max(_claim(words, section) for words in _forms(term.name))
        for section in chapter[1:] + chapter[:1]
    }
    return [max(claims, key=claims.__getitem__)] if any(claims.values()) else []


def _claim(term: frozenset[str], section: Section) -> int:
    """Rank the evidence that the section defines the term, from 0 for none."""
    bold = [(_words(b), text) for text in section.paragraphs for b in _BOLD.findall(text)]
    parts = [text for words, text in bold if words and words < term]
    sentences = [s for text in section.paragraphs for s in re.split(r"(?<=[.?])\s", text)]
    title = _words(section.title)
    evidence = (
        bool(term & title) and any(term - title <= _words(sentence) for sentence in sentences),
        any(term <= _words(sentence) for sentence in sentences),
        bool(parts) and term <= _words(" ".join(section.paragraphs)),
        term <= title,
        any(term < words and len(words - term) == 1 for words, _ in bold),
        any(term <= _words(text) for text in parts),  # "a **hot** reserve"
        any(words == term for words, _ in bold),
    )
    return max((rank for rank, holds in enumerate(evidence, 1) if holds), default=0)


def _named(section: Section) -> Iterator[str]:
    """Yield the bold phrases that stand as nouns, as in "this is the **order rate**."."""
    for text in section.paragraphs:
        for match in _BOLD.finditer(text):
            name, before, after = match[1], text[: match.start()], text[match.end() :]
            if not re.fullmatch(r"[\w’–\- ]+", name):
                continue
            if " " in name:
                if _BEFORE_PHRASE.search(before) or re.match(r"[A-Z]\w+’s \w+$", name):
                    yield name
            elif name.isupper() or (_BEFORE_WORD.search(before) and _CLOSES.match(after)):
                yield name
            elif "–" in name and (noun := re.match(r" \w+", after)):
                yield name + noun[0]  # "the **renewal–reward** rule"


def _forms(name: str) -> list[frozenset[str]]:
    """Return the ways to read a name: "failure rate, hazard" whole, and each half by itself."""
    name = re.sub(r"\(.*?\)|\$", "", name)
    return [words for form in (name, *name.split(",")) if (words := _words(form))]


def _words(text: str) -> frozenset[str]:
    """Return the words that matter, without their endings."""
    plain = text.casefold().replace("’s", "").replace("indices", "index")
    return frozenset(_ENDING.sub("", w) for w in re.findall(r"\w+", plain) if w not in _SMALL_WORDS)
