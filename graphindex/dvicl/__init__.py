"""DviCL: canonical labeling by divide and conquer, for simple, undirected, coloured graphs.

Lu, Yu, Zhang and Cheng, "Graph Iso/Auto-morphism: A Divide-&-Conquer Approach", arXiv:1911.06511.
In the order they run: ``_refine`` (refinement), ``_divide`` (structural equivalence, DivideI,
DivideS), ``_combine`` (CombineCL with ``solvers``, CombineST), then ``_outline`` and ``stored``
(the AutoTree as bytes).
"""

from graphindex.dvicl.stored import decode_tree
from graphindex.dvicl.tree import AutoTree, Leaf

__all__ = ["AutoTree", "Leaf", "decode_tree"]
