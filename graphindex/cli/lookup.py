"""The lookup command."""

from collections.abc import Iterator
from contextlib import closing
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option

from graphindex.cli.arguments import is_file, neither, value_reader
from graphindex.cli.options import DEFAULT_DB, Db, Ignore, Jobs, Json, Scheme, Timeout, open_index
from graphindex.cli.output import KEY_DIGITS, notice, print_json, print_table, progress_bar
from graphindex.cli.read_flags import Reading, reads_files
from graphindex.cli.tables import RECORD_HEADER, cells

if TYPE_CHECKING:
    from graphindex.index.lookup import Answer, Lookup, Question


@reads_files
def lookup(
    queries: Annotated[
        list[str],
        Argument(
            metavar="QUERY...",
            help="A file (- is stdin), a SMILES, an InChI or an InChIKey; or a record's name, id "
            "or key.",
        ),
    ],
    reading: Reading,
    closest: Annotated[
        bool,
        Option(
            "--closest",
            help="Without an exact match, give the nearest salt form, tautomer, stereoisomer or "
            "isotopologue. --ignore then sets the most that may differ.",
        ),
    ] = False,
    by: Annotated[
        str | None,
        Option(
            metavar="COLUMN", help="The queries are values of this column, such as CAS numbers."
        ),
    ] = None,
    db: Db = DEFAULT_DB,
    ignore: Ignore = None,
    scheme: Scheme = None,
    jobs: Jobs = None,
    timeout: Timeout = None,
    json: Json = False,
) -> None:
    """Find the stored records that are this graph. Exit 1 if any query has none."""
    from graphindex.index.lookup import Lookup, Question
    from graphindex.kinds import ignore_words
    from graphindex.pipeline.pool import Workforce

    status = 0

    def rows(finder: Lookup, question: Question) -> Iterator[list[object]]:
        nonlocal status
        for label, answer, is_argument in _answers(finder, question, queries, reading):
            if answer.error and is_argument:
                notice(f"error: {answer.error}")
                status = 2
            if answer.remark:
                notice(answer.remark)
            if answer.matches and answer.matches[0].match == "name":
                notice(f"{label!r} is a valid SMILES, but was found only as a name")
            status = max(status, not answer.matches)
            for match in [None] if not answer.matches else answer.matches:
                fields = finder.fields(label, answer, match, closest)
                if json:
                    print_json(fields)
                elif match is None:
                    verdict = "rejected" if answer.error else "not found"
                    yield [label, verdict, *[""] * (3 + closest + has_ids)]
                else:
                    key, how = fields["key"][:KEY_DIGITS], [match.match] * closest
                    for one in fields["records"]:
                        yield [label, key, *cells(one), *how, *[one.permanent_id] * has_ids]

    with open_index(db, scheme=scheme) as repo:
        finder = Lookup(repo._index, Workforce(jobs, timeout), progress_bar, notice)
        question = Question(ignore_words(ignore or ()), closest and not by, by=by)
        has_ids = repo._has_ids()
        header = ["query", "key", *RECORD_HEADER, *["match"] * closest, *["id"] * has_ids]
        print_table(header, rows(finder, question))
        if status == 1 and repo._may_be_outdated():
            notice(
                "an earlier release made this index; `graphindex migrate` corrects what it misread"
            )
    if status:
        raise Exit(status)


def _answers(
    finder: "Lookup", question: "Question", queries: list[str], reading: Reading
) -> Iterator[tuple[str, "Answer", bool]]:
    """Each query's label and answer, and whether it is an argument and not a row of a file."""
    from dataclasses import replace

    from graphindex.formats import read_options
    from graphindex.index.lookup import FEW_RECORDS
    from graphindex.index.names import as_text

    options = read_options(**reading)
    if question.by:
        from graphindex.formats.query_lists import column_values

        lists = (column_values(q, question.by, options) if is_file(q) else [q] for q in queries)
        values = [as_text(value) for some in lists for value in some]
        if question.by.lower() == "inchikey":  # every molecule has one, with or without a column
            question = replace(question, by=None)
        for answers in finder.ask(values, value_reader(reading), question, FEW_RECORDS):
            yield from ((answer.query, answer, True) for answer in answers)
        return
    texts = list(dict.fromkeys(query for query in queries if not is_file(query)))
    batches = finder.ask(texts, value_reader(reading), replace(question, names=True), FEW_RECORDS)
    by_text = {answer.query: answer for answers in batches for answer in answers}
    for answer in by_text.values():
        if answer.error and answer.is_unreadable:
            answer.error = neither(answer.query, answer.error, or_record=True)
    for query in queries:
        if query in by_text:
            yield query, by_text[query], True
            continue
        with closing(finder.ask_files([query], options, question, FEW_RECORDS)) as chunks:
            for keyed, answers in chunks:
                yield from ((*pair, False) for pair in zip(keyed.names, answers, strict=True))


COMMANDS = [lookup]
