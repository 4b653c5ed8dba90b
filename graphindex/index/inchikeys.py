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


def of_records(scheme: Scheme, records: list[tuple[Layout, bytes]]) -> list[bytes | None]:
    """The digest for each stored record that has an InChIKey."""
    digests = []
    for layout, text in records:
        pack = formats.parse(layout, [text], NO_LIMITS)
        key = None if pack.errors else kind_of(graph := pack.graph(0)).inchikey(graph)
        digests.append(_digest(key) if key else None)
    return digests


def _digest(inchikey: str) -> bytes:
    return sha256(inchikey.encode()).digest()
