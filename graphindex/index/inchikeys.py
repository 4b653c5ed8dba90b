"""InChIKeys of queries and of entries. An index keeps their digests as it does loose keys."""

from hashlib import sha256
from typing import Any

from graphindex import formats
from graphindex.canon import Scheme
from graphindex.formats import NO_LIMITS, Layout
from graphindex.formats.values import INCHIKEY
from graphindex.kinds import kind_of
from graphindex.model.packs import Pack


def is_inchikey(query: Any) -> bool:
    """Whether a query is an InChIKey."""
    return isinstance(query, str) and bool(INCHIKEY.fullmatch(query.strip()))


def of_queries(pack: Pack) -> dict[int, bytes]:
    """The digest for each text that is a standard InChI or an InChIKey, by index."""
    texts = {at: pack.smiles[at] for at in [*pack.graphs, *pack.errors]} if pack.smiles else {}
    texts |= {at: graph.origin.text for at, graph in pack.graphs.items() if graph.origin}
    digests = {}
    for index, text in texts.items():
        if found := INCHIKEY.fullmatch(text.strip()):
            digests[index] = _digest(found[1])
        elif text.lstrip().startswith("InChI=") and " " not in text.strip():
            from graphindex.chem.inchikeys import inchikey_of_inchi

            if key := inchikey_of_inchi(text.strip()):
                digests[index] = _digest(key)
    return digests


def of_entries(scheme: Scheme, entries: list[list[tuple[Layout, bytes]]]) -> list[list[bytes]]:
    """For some stored records of each entry, the digests of their distinct InChIKeys."""
    found = []
    for records in entries:
        packs = (formats.parse(layout, [text], NO_LIMITS) for layout, text in records)
        graphs = {(graph := pack.graph(0)).origin: graph for pack in packs if not pack.errors}
        keys = dict.fromkeys(kind_of(graph).inchikey(graph) for graph in graphs.values())
        found.append([_digest(key) for key in keys if key])
    return found


def _digest(inchikey: str) -> bytes:
    return sha256(inchikey.encode()).digest()
