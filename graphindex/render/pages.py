"""HTML from Jinja2 templates, which are in each package's folder ``templates``."""

import base64
import hashlib
import json
import re
from collections.abc import Iterable
from pathlib import PurePath
from typing import Any

import jinja2
from markupsafe import Markup

from graphindex.kinds import ignore_words, with_shorthands
from graphindex.render.markup import shortened, writable

_PLAIN_WORDS = {
    "parent": "salt form",
    "counterions": "counter-ions",
    "prototropy": "tautomer form",
    "metals": "bonds to metals",
    "frame": "polymer frame",
}
_SINGULARS = {"symmetries": "symmetry", "vertices": "vertex"}


def environment(*packages: str) -> jinja2.Environment:
    """The templates of these packages and of ``render``. Whatever they print is escaped."""
    loaders = [jinja2.PackageLoader(name) for name in (*packages, "graphindex.render")]
    templates = jinja2.Environment(
        loader=jinja2.ChoiceLoader(loaders),
        autoescape=True,
        auto_reload=False,
        undefined=jinja2.StrictUndefined,
        finalize=lambda value: value if isinstance(value, Markup) else writable(str(value)),
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {
        "number": "{:,}".format,
        "counted": lambda number, noun: f"{number:,} {noun}{'s' * (number != 1)}",
        "singular": lambda noun: _SINGULARS.get(noun) or re.sub(r"s(?= on |$)", "", noun, count=1),
        "plain_words": plain_words,
        "cell": cell,
        "file_name": lambda path: PurePath(path).name,
        "data_url": lambda svg: f"data:image/svg+xml;base64,{_base64(svg.encode())}",
    }
    return templates


def script_policy(templates: jinja2.Environment, name: str) -> str:
    """The part of a content security policy that lets one included script run, and no other."""
    digest = hashlib.sha256(templates.get_template(name).render().encode()).digest()
    return f"script-src 'sha256-{_base64(digest)}'"


def plain_words(words: Iterable[str]) -> str:
    """Ignore words for a reader who does not know them.

    >>> plain_words(["parent", "prototropy", "stereo"])
    'salt form, tautomer form, stereo'
    """
    return ", ".join(_PLAIN_WORDS.get(word, word) for word in with_shorthands(ignore_words(words)))


def cell(value: Any, most: int = 300) -> str:
    """A name or a property as text."""
    if value is None or isinstance(value, str):
        return shortened(value or "", most)
    return shortened(json.dumps(value, ensure_ascii=False, sort_keys=True, default=str), most)


def _base64(data: bytes) -> str:
    return base64.b64encode(data).decode()
