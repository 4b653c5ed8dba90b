"""What Graph, Hit and Tree need from the layers above them, which they may not import.

``graphindex/_wiring.py`` sets each of these when the package is imported.
"""

from collections.abc import Callable
from typing import Any

read_smiles: Callable[[str], Any]
read_rdkit: Callable[[Any], Any]
graph_svg: Callable[[Any], str | None]
tree_svg: Callable[[Any], str]
hit_html: Callable[[Any], str]
