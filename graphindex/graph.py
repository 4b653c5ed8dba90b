"""The immutable Graph and its adapters."""

from graphindex.model.graph import Graph, Origin

__all__ = ["Graph", "Origin"]
