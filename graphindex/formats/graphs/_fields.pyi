from graphindex.model.arrays import Ints

def read_fields(
    text: bytes, place: int, delimiter: int, skipped: bytes, tag: int, least: int
) -> tuple[Ints, list[bytes]]: ...
