"""The kinds of StoreError that callers tell apart."""

from graphindex.errors import StoreError


class ReadOnlyError(StoreError):
    """The index can be read, but not written."""


class DamagedError(StoreError):
    """The index's files or rows are not as they were written."""
