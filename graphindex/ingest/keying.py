"""The chunk function: from records' texts to their keys, and to all else that is stored.

It is the same in this process, in a worker and on a cluster.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field, fields, replace
from typing import Any, Self

from graphindex import formats
from graphindex.canon import Scheme
from graphindex.errors import InputError
from graphindex.formats.base import Layout, Limits, Parsed
from graphindex.ingest import objects
from graphindex.store.values import deflated, dump_properties

# For an object, and for a stored record, which passed the limits that were set when it came.
NO_LIMITS = Limits(*[2**62] * len(fields(Limits)))


@dataclass
class Outcome:
    """Lists by index in the chunk, with None where a record has an error."""

    names: list[str]  # "" where the text gives none
    keys: list[Any]
    errors: dict[int, str]
    retryable: dict[int, bool] = field(default_factory=dict)  # errors that may not recur
    # The rest is filled only for storing.
    certificates: list[Any] = field(default_factory=list)
    trees: list[Any] = field(default_factory=list)
    labelings: list[Any] = field(default_factory=list)
    properties: list[Any] = field(default_factory=list)
    texts: list[bytes] = field(default_factory=list)


def with_default_names(
    names: list[str], source: str, layout: Layout | None, positions: Iterable[int]
) -> list[str]:
    """``names``, with one made up from source and position wherever there is none."""
    if all(names):
        return names
    stem = f"{source}:0" if layout is None else formats.default_name(source, 0, layout)
    if layout is not None and layout.is_whole_file:
        return [name or stem for name in names]
    stem = stem.removesuffix("0")
    return [name or f"{stem}{at}" for name, at in zip(names, positions, strict=True)]


def parse(layout: Layout | None, texts: list[bytes], limits: Limits) -> Parsed:
    """The graphs of a file's texts, or without a layout of objects' texts."""
    return objects.parse(texts) if layout is None else formats.parse(layout, texts, limits)


@dataclass(frozen=True)
class Keying:
    """Some texts, and how to key them."""

    scheme: Scheme
    layout: Layout | None
    texts: list[bytes]
    limits: Limits = NO_LIMITS
    ignore: tuple[str, ...] = ()
    stored: bool = False

    def __len__(self) -> int:
        return len(self.texts)

    def part(self, start: int, stop: int) -> Self:
        return replace(self, texts=self.texts[start:stop])

    def run(self) -> Outcome:
        parsed = parse(self.layout, self.texts, self.limits)
        outcome = self._blank(parsed.names, dict(parsed.errors))
        if parsed.packed is not None and parsed.packed.present.any():
            forms = self.scheme.forms(parsed.packed, self.ignore, self.stored)
            outcome.keys = forms.keys
            if self.stored:
                outcome.certificates, outcome.trees = forms.certificates, forms.trees
                outcome.labelings = forms.labelings
        for index, graph in parsed.graphs.items():
            try:
                form = self.scheme.form(graph, self.ignore)
                if self.stored:
                    outcome.certificates[index] = form.certificate
                    outcome.trees[index], outcome.labelings[index] = form.tree(), form.labeling()
                outcome.keys[index] = form.key
            except InputError as error:
                outcome.errors[index] = str(error)
        if self.stored and parsed.properties:
            outcome.properties = list(map(dump_properties, parsed.properties))
        return outcome

    def failed(self, reason: str) -> Outcome:
        return replace(self._blank([""], {0: reason}), retryable={0: True})

    def join(self, parts: list[Outcome]) -> Outcome:
        whole = Outcome([], [], {})
        for part in parts:
            offset = len(whole.keys)
            for name in (one.name for one in fields(Outcome)):
                gathered, more = getattr(whole, name), getattr(part, name)
                if isinstance(more, dict):
                    gathered.update({offset + index: value for index, value in more.items()})
                else:
                    gathered.extend(more)
        return whole

    def _blank(self, names: list[str], errors: dict[int, str]) -> Outcome:
        outcome = Outcome(names, [None] * len(self), errors)
        if self.stored:
            outcome.certificates, outcome.trees, outcome.labelings, outcome.properties = (
                [None] * len(self) for _ in range(4)
            )
            outcome.texts = deflated(self.texts)
        return outcome
