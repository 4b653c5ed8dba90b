"""How a query differs from the structures that share one of its loose keys. Workers run this."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain, combinations, islice, product
from typing import Any, NamedTuple

from graphindex.canon import Scheme, decode_certificate, pack_certificates
from graphindex.kinds import WORDS, Words, ignore_words, with_shorthands
from graphindex.model._columns import FIRST_SLOT
from graphindex.model.graph import Graph
from graphindex.model.molecule import GEOMETRIES, NO_MARKS
from graphindex.pipeline.tasks import Reader

EXACT = "exact"
_MOST_SUBSETS = 256  # of marks, tried for one pair


class Difference(NamedTuple):
    """The fewest words that join two structures."""

    words: Words
    key: bytes  # of both, under those words
    match: str  # the same for people, such as "salt form, tautomer"


def differences(
    read: Reader,
    loosest: Words,
    nearest_only: bool,
    scheme: Scheme,
    items: Sequence[tuple[Any, Sequence[bytes]]],
) -> list[dict[int, Difference]]:
    """For each query and its candidates' certificates: their differences by index, nearest first.

    A further word can part two structures, so every choice of words is tried, the shortest first.
    """
    queries = scheme.rows(read([query for query, _ in items]), stored=True).certificates
    pairs = {
        (number, at): (query, theirs)
        for number, query in enumerate(queries)
        for at, theirs in enumerate(items[number][1] if query else ())
        if query
    }
    found: list[dict[int, Difference]] = [{} for _ in items]
    for words in _choices(loosest):
        if not pairs:
            break
        key_of = _loosened(scheme, chain.from_iterable(pairs.values()), words)
        joined = {
            place: (ours, theirs)
            for place, (ours, theirs) in pairs.items()
            if key_of[ours] and key_of[ours] == key_of[theirs]
        }
        for ((number, at), (ours, _)), match in zip(
            joined.items(), _matches(scheme, list(joined.values()), words), strict=True
        ):
            found[number][at] = Difference(words, key_of[ours], match)
        pairs = {
            place: pair
            for place, pair in pairs.items()
            if not (found[place[0]] if nearest_only else place in joined)
        }
    return found


def _choices(loosest: Words) -> Iterable[Words]:
    units = with_shorthands(loosest)
    subsets = (subset for size in range(len(units) + 1) for subset in combinations(units, size))
    return dict.fromkeys(map(ignore_words, subsets))


def _loosened(
    scheme: Scheme, certificates: Iterable[bytes], words: Words, whole: bool = False
) -> dict[bytes, Any]:
    """Each certificate's key under the words, or with ``whole`` its certificate under them."""
    distinct = list(dict.fromkeys(certificates))
    if not words:
        return {one: one if whole else scheme.key(one) for one in distinct}
    rows = scheme.rows(pack_certificates(distinct), words, stored=whole)
    return dict(zip(distinct, rows.certificates if whole else rows.keys, strict=True))


def _matches(scheme: Scheme, pairs: list[tuple[bytes, bytes]], words: Words) -> list[str]:
    """What to call the difference of each pair that these words join."""
    named = (WORDS[word] for unit in with_shorthands(words) for word in ignore_words(unit)[-1:])
    match = ", ".join(dict.fromkeys(word.match or word.name for word in named)) or EXACT
    if "stereo" not in words or not pairs:
        return [match] * len(pairs)
    others = tuple(word for word in words if word != "stereo")
    loose = _loosened(scheme, chain.from_iterable(pairs), others, whole=True)
    stereo, matches = WORDS["stereo"].match, []
    for pair in pairs:
        ours, theirs = (decode_certificate(loose[one] or one) for one in pair)
        if _states_less(scheme, ours, theirs):
            matches.append(match.replace(stereo, f"{stereo} (unspecified in the query)"))
        elif _states_less(scheme, theirs, ours):
            matches.append(match.replace(stereo, f"{stereo} (unspecified in the record)"))
        else:
            matches.append(match)
    return matches


def _states_less(scheme: Scheme, vague: Graph, full: Graph) -> bool:
    """Whether ``vague`` is ``full`` with some of its stereo marks left out."""
    if len(vague.marks) >= len(full.marks) or not len(vague.marks):
        return len(vague.marks) < len(full.marks)
    wanted, by_orbit = Counter(_orbits_of_marks(scheme, vague)), defaultdict(list)
    for mark, orbit in enumerate(_orbits_of_marks(scheme, full)):
        by_orbit[orbit].append(mark)
    choices = (islice(combinations(by_orbit[one], n), _MOST_SUBSETS) for one, n in wanted.items())
    key = scheme.form(vague).key
    return any(
        scheme.form(replace(full, marks=full.marks[sorted(chain(*kept))])).key == key
        for kept in islice(product(*choices), _MOST_SUBSETS)
    )


def _orbits_of_marks(scheme: Scheme, graph: Graph) -> list[tuple[int, ...]]:
    """For each mark, its centres' orbits in the graph without marks, numbered canonically."""
    from graphindex.symmetry import Symmetry

    form = scheme.form(replace(graph, marks=NO_MARKS))
    group = Symmetry(form.tree(), form.new_to_old, lambda: form.graph, solver=scheme.solver)
    orbit_of = {vertex: at for at, orbit in enumerate(group.orbits()) for vertex in orbit}
    return [
        tuple(sorted(orbit_of[v] for v in row[FIRST_SLOT:][: GEOMETRIES[row[0]].centres]))
        for row in graph.marks.tolist()
    ]
