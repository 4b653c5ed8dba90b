"""From a pack of graphs to coloured simple graphs, to their certificates, to their keys."""

from graphindex.canon.certificate import (
    decode_certificate,
    decode_labeling,
    deserialize,
    pack_certificates,
    serialize,
)
from graphindex.canon.checker import is_automorphism, is_isomorphism
from graphindex.canon.scheme import Form, Rows, Scheme
from graphindex.canon.schemes import SCHEMES, scheme_named
from graphindex.kinds import ignore_words

__all__ = [
    "SCHEMES",
    "Form",
    "Rows",
    "Scheme",
    "decode_certificate",
    "decode_labeling",
    "deserialize",
    "ignore_words",
    "is_automorphism",
    "is_isomorphism",
    "pack_certificates",
    "scheme_named",
    "serialize",
]
