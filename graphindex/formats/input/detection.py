"""Which format a text has, by what the user says, by its name and by its content."""

import re
from dataclasses import replace

from graphindex.errors import InputError
from graphindex.formats import registry
from graphindex.formats.base import ReadOptions, Scan, UnknownFormatError
from graphindex.formats.format import Evidence, Format, FromBytes, Trust
from graphindex.formats.input.unread import refuse_unread_formats
from graphindex.formats.text import SAMPLE_BYTES, Text
from graphindex.kinds import GRAPH


def scan_text(text: Text, options: ReadOptions, known: Format | None = None) -> Scan:
    """Open a text as the format that it is known or found to have."""
    scan = (known or detect(text, options)).scan
    assert not isinstance(scan, FromBytes)
    found = scan(text, options)
    if options.bipartite and not registry.of_layout(found.layout).has_rows_and_columns:
        raise InputError(f"--bipartite is for matrices and lists, not for {found.layout.format}")
    if registry.of_layout(found.layout).kinds == (GRAPH.name,):
        return found
    return replace(found, layout=found.layout.with_conventions(options))


def detect(text: Text, options: ReadOptions) -> Format:
    """The stated format, unless that is a vague one and the content shows better."""
    name = options.format or registry.name_for_suffix(text.suffix)
    stated = registry.load(name) if name else None
    trust = stated.recognition.suffix if stated else Trust.UNLESS_EVIDENCE
    if stated and isinstance(stated.scan, FromBytes):  # its magic bytes were looked for already
        raise InputError(f"this is no {name} file, or its start is damaged")
    if stated and (trust is Trust.FULL or (options.format and trust is not Trust.DELIMITER)):
        text.is_format_stated = True
        return stated
    sample = text.head[:SAMPLE_BYTES]
    if not options.format:
        refuse_unread_formats(text.suffix, sample)
    for other, entry in registry.REGISTRY.items():
        if entry.opening and not options.format and (found := re.match(entry.opening, sample)):
            is_in_a_cell = trust is Trust.DELIMITER and found[0].count(b'"') % 2  # a molfile may be
            if not is_in_a_cell:
                return registry.load(other)
    if len(re.findall(rb"[\0-\x08\x0e-\x19]", sample[:2000])) > 4 + len(sample[:2000]) // 50:
        raise UnknownFormatError("this is binary data, not a format that graphindex reads")
    if stated and trust is Trust.UNLESS_OPENING:
        return stated
    first = stated if stated and trust is Trust.DELIMITER else registry.presumed()
    if not text.head.strip():
        return stated or first
    return _best_evidenced(text, options, first, stated)


def _best_evidenced(
    text: Text, options: ReadOptions, first: Format, stated: Format | None
) -> Format:
    """Choose among the formats that have no fixed start, by the evidence for each."""
    evidence = first.recognition.evidence(text, options)
    if evidence is Evidence.DECLARED:
        return first
    claims: dict[str, tuple[Evidence, Format]] = {"smiles": (evidence, first)}
    for name, entry in registry.REGISTRY.items():
        if entry.is_unmarked:
            rival = registry.load(name)
            if first is not stated or rival.recognition.in_tables:
                claims[name] = rival.recognition.evidence(text, options), rival
    best = max(evidence for evidence, _ in claims.values())
    if not best and stated and stated is not first:
        return stated
    if not best:
        registry.load("edgelist").recognition.check_guess(text, options)  # it may know the cause
        raise UnknownFormatError(
            "found no column of SMILES and no list of edges; name the column with --smiles-column, "
            "or the format with --format"
        )
    winners = {name: format for name, (evidence, format) in claims.items() if evidence == best}
    if len(winners) > 1 and stated not in winners.values():
        flags = " or ".join(f"--format {name}" for name in winners)
        raise InputError(f"the lines can be read in more than one way; pass {flags}")
    winner = stated if stated and len(winners) > 1 else next(iter(winners.values()))
    winner.recognition.check_guess(text, options)
    for evidence, format in claims.values():
        if evidence and format is not winner and format.recognition.if_passed_over:
            text.notices.append(format.recognition.if_passed_over)
    return winner
