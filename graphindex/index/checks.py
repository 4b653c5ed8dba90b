"""What ``verify`` checks of entries and of records, a page at a time.

A check yields what is wrong with any of its rows. ``verification.py`` finds out with which.
"""

import json
from collections.abc import Iterator
from itertools import compress

import numpy as np

from graphindex import canon, formats
from graphindex.canon import Scheme
from graphindex.canon.certificate import Ids
from graphindex.canon.scheme import Rows
from graphindex.dvicl import AutoTree, decode_tree
from graphindex.errors import InputError
from graphindex.formats import NO_LIMITS, Layout
from graphindex.formats.objects import DAMAGED_TEXT
from graphindex.model.arrays import Ints
from graphindex.model.graph import Graph
from graphindex.model.packs import FlatGraphs, Pack
from graphindex.model.unions import Mask, disjoint_union, union_ids, unitable
from graphindex.store.scans import StoredEntry, StoredRecord
from graphindex.store.values import salvaged
from graphindex.symmetry.generators import permutations_to_verify


def check_entries(scheme: Scheme, entries: list[StoredEntry]) -> Iterator[str]:
    """The key, tree and loose keys of each entry must follow from its canonical certificate."""
    if any(scheme.key(entry.certificate) != entry.key for entry in entries):
        yield "its key does not match its certificate"
        return
    certificates, trees = [one.certificate for one in entries], [one.tree for one in entries]
    pack = canon.pack_certificates(certificates)
    rows = _without_errors(scheme.rows(pack, stored=True))
    if rows.certificates != certificates:
        yield "its certificate is not canonical"
    elif rows.trees != trees:
        yield "its tree is not that of its certificate"
    elif not all(_generates_automorphisms(*pair) for pair in _with_trees(pack, trees)):
        yield "a generator in its tree is not an automorphism"
    for words in dict.fromkeys(words for entry in entries for words in entry.loose_keys):
        loosened = [entry for entry in entries if words in entry.loose_keys]
        stored = [entry.loose_keys[words] for entry in loosened]
        pack = canon.pack_certificates([entry.certificate for entry in loosened])
        if _without_errors(scheme.rows(pack, words)).keys != stored:
            yield f"its key under --ignore {words} is {'wrong' if all(stored) else 'missing'}"


def _without_errors(rows: Rows) -> Rows:
    if rows.errors:
        raise InputError(min(rows.errors.values()))
    return rows


def _with_trees(pack: Pack, trees: list[bytes]) -> Iterator[tuple[Graph, list[bytes]]]:
    """The union of most of the graphs with their trees, then each other graph with its own."""
    united = unitable(pack)
    if pack.flat and united.any():
        yield disjoint_union(pack.flat, united), list(compress(trees, united))
    for index in np.flatnonzero(~united).tolist():
        yield pack.graph(index), [trees[index]]


def _generates_automorphisms(graph: Graph, trees: list[bytes]) -> bool:
    decoded = {tree: decode_tree(tree) for tree in set(trees)}
    forest = _under_one_root([decoded[tree] for tree in trees])
    products = permutations_to_verify(forest, forest.start[forest.depth == 1])
    return all(canon.is_automorphism(graph, images) for images in products)


def _under_one_root(trees: list[AutoTree]) -> AutoTree:
    """The tree of a disjoint union, with none of the symmetries that swap its graphs."""
    columns = [(t.start, t.size, t.parent, t.depth, t.repeats, t.leaf) for t in trees]
    start, size, parent, depth, repeats, leaf = map(np.concatenate, zip(*columns, strict=True))
    nodes = [len(tree.size) for tree in trees]

    def before(counts: list[int]) -> Ints:
        """For each node, the sum over the earlier trees."""
        return np.repeat(np.cumsum([0, *counts[:-1]]), nodes)

    sizes = [tree.size[0] if len(tree.size) else 0 for tree in trees]
    leaf = np.where(leaf < 0, -1, leaf + before([len(tree.leaves) for tree in trees]))
    return AutoTree(
        np.insert(start + before(sizes), 0, 0),
        np.insert(size, 0, sum(sizes)),
        np.insert(np.where(parent < 0, 0, parent + 1 + before(nodes)), 0, -1),
        np.insert(depth + 1, 0, 0),
        np.insert(repeats, 0, False),
        np.insert(leaf, 0, -1),
        [one for tree in trees for one in tree.leaves],
    )


def check_records(layout: Layout, scheme: Scheme, records: list[StoredRecord]) -> Iterator[str]:
    """The labeling of each record must map its text, read again, onto its entry."""
    try:
        for properties in {record.properties for record in records}:
            json.loads(properties or "{}")
    except ValueError:
        yield "its properties are damaged"
    texts = [salvaged(record.text) for record in records]
    if not all(is_sound for _, is_sound in texts):
        raise InputError(DAMAGED_TEXT)
    read = formats.parse(layout, [text for text, _ in texts], NO_LIMITS)
    if read.errors:
        raise InputError(min(read.errors.values()))
    labelings = [canon.decode_labeling(record.labeling) for record in records]
    canonical = canon.pack_certificates([record.certificate for record in records])
    if not all(_maps_onto(*three) for three in _with_entries(scheme, read, labelings, canonical)):
        yield "its labeling is not an isomorphism onto its entry"


def _with_entries(
    scheme: Scheme, read: Pack, labelings: list[Ids], canonical: Pack
) -> Iterator[tuple[Graph, Ids, Graph]]:
    """Exact graph, labeling and canonical graph: of a union of most records, then of each other.

    A record with no more marks than its entry needs none dropped, as a sound entry has no silent
    ones.
    """
    united = unitable(read) & unitable(canonical)
    if read.flat and canonical.flat:
        sizes = np.array([len(ids) if isinstance(ids, np.ndarray) else -1 for ids in labelings])
        united &= _same_counts(read.flat, canonical.flat)
        united &= sizes == np.diff(read.flat.vertex_starts)
        if united.any():
            ids = union_ids(np.concatenate(list(compress(labelings, united))), sizes * united)
            yield disjoint_union(read.flat, united), ids, disjoint_union(canonical.flat, united)
    for index in np.flatnonzero(~united).tolist():
        exact = scheme.without_silent_marks(read.graph(index))
        yield exact, labelings[index], canonical.graph(index)


def _same_counts(a: FlatGraphs, b: FlatGraphs) -> Mask:
    """Which graphs have as many vertices and marks in one pack as in the other."""
    same: Mask = np.diff(a.vertex_starts) == np.diff(b.vertex_starts)
    if a.mark_starts is not None and b.mark_starts is not None:
        same &= np.diff(a.mark_starts) == np.diff(b.mark_starts)
    return same


def _maps_onto(graph: Graph, labeling: Ids, canonical: Graph) -> bool:
    if len(labeling) != len(graph.ids):
        return False
    if isinstance(labeling, np.ndarray) and isinstance(graph.ids, np.ndarray):
        by_old_id, by_new_id = np.argsort(graph.ids), np.argsort(labeling)
        old_to_new = np.empty(len(labeling), dtype=np.int32)
        old_to_new[by_old_id] = np.where(graph.ids[by_old_id] == labeling[by_new_id], by_new_id, -1)
    else:
        new_of_id = {id: new for new, id in enumerate(list(labeling))}
        old_to_new = np.array([new_of_id.get(id, -1) for id in graph.vertices], dtype=np.int32)
    return canon.is_isomorphism(graph, canonical, old_to_new)
