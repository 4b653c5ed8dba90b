from typing import Any

def number_lists(rows: Any, starts: Any) -> list[bytes]: ...
def string_lists(text: bytes, firsts: Any, lasts: Any, starts: Any) -> list[bytes]: ...
def read_lists(texts: list[bytes], keys: dict[bytes, int]) -> tuple[Any, Any, Any, list[bytes]]: ...
def plain_edges(
    nodes: Any,
    arcs: Any,
    labels: Any,
    node_starts: Any,
    arc_starts: Any,
    are_paired: bool,
    may_repeat: bool,
) -> tuple[Any, Any, Any, Any]: ...
def own_tables(
    table: tuple[bytes, ...], codes: Any, starts: Any
) -> tuple[list[tuple[bytes, ...]], Any]: ...
