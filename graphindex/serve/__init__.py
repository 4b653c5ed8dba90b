"""A read-only door to one index, over HTTP. ``app`` puts the parts together.

A request passes ``guards`` and reaches ``routes`` (JSON) or ``page`` (HTML). Both ask the
``service``, which has ``workers`` key the queries and then has ``index/lookup.py`` answer them.
Requests that arrive together take both of these steps together, through a ``batcher``.
"""
