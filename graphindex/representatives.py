"""One SMILES for all the molecules, or reactions, that share a key.

Each text is made from the certificate alone, so equal keys give equal text. It is then read back,
and is returned only if it has that key.
"""

from __future__ import annotations

from graphindex.canon.certificate import decode_certificate
from graphindex.canon.scheme import Scheme
from graphindex.chem import Conventions
from graphindex.kinds import kind_of
from graphindex.model.packs import Pack


def parent_smiles(scheme: Scheme, pack: Pack) -> list[str | None]:
    """Each record's neutral parent, which has the record's key under the ignore word ``parent``.

    A reaction keeps its components, each as near to neutral as protons bring it. None stands for
    a record with an error, for a plain graph, and where no SMILES has that key.
    """
    return _smiles_by_key(scheme, pack, "parent")


def canonical_smiles(scheme: Scheme, pack: Pack) -> list[str | None]:
    """A SMILES with each record's exact key, or None as in ``parent_smiles``."""
    return _smiles_by_key(scheme, pack, "")


def _smiles_by_key(scheme: Scheme, pack: Pack, ignore: str) -> list[str | None]:
    """For each record, the first of the candidates that is read back with the record's key."""
    rows = scheme.rows(pack, ignore, stored=True)
    certificates = dict(zip(rows.keys, rows.certificates, strict=True))
    graphs = {key: decode_certificate(data) for key, data in certificates.items() if key and data}
    waiting = {
        key: kind_of(one).smiles_candidates(one, bool(ignore)) for key, one in graphs.items()
    }
    found: dict[bytes | None, str] = {}
    while texts := {key: text for key, rest in waiting.items() if (text := next(rest, None))}:
        keys_read = scheme.rows(_read(list(texts.values())), ignore).keys
        found |= {
            key: texts[key] for key, read in zip(texts, keys_read, strict=True) if read == key
        }
        waiting = {key: waiting[key] for key in texts if key not in found}
    return [found.get(key) for key in rows.keys]


def _read(texts: list[str]) -> Pack:
    reader = Conventions(atom_maps=True)  # a text has maps only if its reaction has links
    return reader.pack(texts, [""] * len(texts)).completed(
        lambda index: reader.smiles(texts[index])
    )
