"""The errors that graphindex raises on purpose. Each message names the place and the cause."""


class GraphIndexError(Exception):
    """The base of the other errors."""


class InputError(GraphIndexError, ValueError):
    """A file, record or argument cannot be used as given."""


class NotFoundError(GraphIndexError, LookupError):
    """No record, entry or source goes by that name or key."""


class StoreError(GraphIndexError):
    """The index cannot be opened, read or written."""


class SchemeError(GraphIndexError):
    """Keys made here would not match the scheme's, or the index's."""
