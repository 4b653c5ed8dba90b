"""The HTTP service for one index. ``app`` puts the parts together.

A request passes ``guards`` and ``admission``, and reaches ``routes`` (JSON) or ``page`` (HTML).
Both ask the ``service``, which has ``workers`` key the queries and ``index/lookup.py`` answer them.
Requests that arrive together take both of these steps together, through a ``batcher``.
"""
