"""From a Graph to a coloured simple graph, to its certificate, to its key."""

from graphindex.canon.certificate import decode_certificate, decode_labeling, deserialize, serialize
from graphindex.canon.checker import is_isomorphism
from graphindex.canon.ignore import ignore_words
from graphindex.canon.scheme import SCHEME, Form, Forms, Scheme, without_silent_marks

__all__ = [
    "SCHEME",
    "Form",
    "Forms",
    "Scheme",
    "decode_certificate",
    "decode_labeling",
    "deserialize",
    "ignore_words",
    "is_isomorphism",
    "serialize",
    "without_silent_marks",
]
