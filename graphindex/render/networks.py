"""A graph as dots and lines."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import Any

import numpy as np

from graphindex.model.graph import Graph, simplified
from graphindex.model.molecule import Atom
from graphindex.render.markup import (
    LINE,
    MUTED,
    PLAIN,
    Markup,
    colour,
    picture,
    shortened,
    tag,
)

_RADIUS, _STEP, _MARGIN = 13, 70, 44  # of a vertex, of a typical edge, and around the drawing
_WIDEST = 1400


def network_svg(graph: Graph, fills: dict[Hashable, str] | None) -> str:
    """With ``fills``, vertices show their colour and id; without, they are coloured by label."""
    points = _layout(graph)
    labels = {v: _label(label) for v, label in (graph.vertex_labels or {}).items()}
    shades = {label: colour(n) for n, label in enumerate(sorted(set(labels.values())))}
    shapes = list(_edges(graph, points))
    for vertex, point in zip(graph.vertices, points, strict=True):
        label = labels.get(vertex, "")
        fill = shades.get(label, colour(0)) if fills is None else fills.get(vertex, PLAIN)
        hint = tag("title", f"{vertex} {label}".strip())
        shapes.append(
            tag("circle", hint, cx=point.real, cy=point.imag, r=_RADIUS, fill=fill, stroke=MUTED)
        )
        inside, below = (label, "") if fills is None else (str(vertex), label)
        if len(inside) > 3:
            inside, below = "", f"{inside} {below}"
        shapes += _text(inside, point, halo=False) + _text(below, point + 1j * (_RADIUS + 8))
    width, height = (axis.max(initial=0) + _MARGIN for axis in (points.real, points.imag))
    return picture(width, height, shapes)


def _label(label: Any) -> str:
    if not isinstance(label, Atom):
        return "" if label is None else str(label)
    from rdkit import Chem

    hydrogens = {0: "", 1: "H"}.get(label.hydrogens, f"H{label.hydrogens}")
    symbol = Chem.GetPeriodicTable().GetElementSymbol(label.element)
    return f"{label.isotope or ''}{symbol}{hydrogens}"


def _text(text: str, point: complex, halo: bool = True) -> list[Markup]:
    place = {"x": point.real, "y": point.imag + 4, "text_anchor": "middle", "font_size": 11}
    if halo:  # so that it can be read across a line
        place |= {"stroke": "#fff", "stroke_width": 4, "paint_order": "stroke"}
    return [tag("text", shortened(text.strip(), 14), **place)] if text else []


def _layout(graph: Graph) -> np.ndarray[Any, Any]:
    """Each vertex's place, as a complex number. Components stand in rows, the largest first."""
    import igraph

    whole = igraph.Graph(len(graph.ids), simplified(graph).ends.tolist())
    points = np.zeros(len(graph.ids), dtype=complex)
    row_width = max(480, _STEP * 1.6 * len(points) ** 0.5)
    x = y = row_height = 0.0
    for members in sorted(whole.connected_components(), key=len, reverse=True):
        placed = _component_layout(whole.induced_subgraph(members))
        if x and x + placed.real.max() > row_width:
            x, y, row_height = 0.0, y + row_height + _STEP, 0.0
        points[members] = placed + complex(x + _MARGIN, y + _MARGIN)
        x, row_height = x + placed.real.max() + _STEP, max(row_height, placed.imag.max())
    return points


def _component_layout(component: Any) -> np.ndarray[Any, Any]:
    if component.vcount() == 1:
        return np.zeros(1, dtype=complex)
    # Started from the distances themselves, so that vertex numbers do not tangle the picture.
    start = np.array(component.layout_mds().coords) + np.random.default_rng(0).normal(
        scale=0.05, size=(component.vcount(), 2)
    )
    points = np.array(component.layout_kamada_kawai(seed=start.tolist()).coords) @ [1, 1j]
    points -= points.mean()
    points *= np.exp(-0.5j * np.angle((points**2).sum()))  # the long axis lies flat
    gaps = np.abs(points[:, None] - points) + np.diag(np.full(len(points), np.inf))
    typical_edge = np.median([gaps[ends] for ends in component.get_edgelist()])
    roomy = max(_STEP / typical_edge, 2.6 * _RADIUS / np.quantile(gaps.min(axis=1), 0.1))
    points *= min(roomy, _WIDEST / np.ptp(points.real))
    placed: np.ndarray[Any, Any] = points - complex(points.real.min(), points.imag.min())
    return placed


def _edges(graph: Graph, points: np.ndarray[Any, Any]) -> Iterator[Markup]:
    bundles = defaultdict(list)
    labels = graph.edge_labels or [None] * len(graph.ends)
    for (tail, head), label in zip(graph.ends.tolist(), labels, strict=True):
        bundles[min(tail, head), max(tail, head)].append((points[tail], points[head], label))
    for (low, high), bundle in bundles.items():
        for number, (tail, head, label) in enumerate(bundle):
            if low == high:
                reach = 3.6 * _RADIUS + 8 * number
                pulls = tail + reach * (-0.6 - 0.8j), tail + reach * (0.6 - 0.8j)
            else:  # parallel edges bow out to either side
                bow = 16j * (number - (len(bundle) - 1) / 2) * _unit(points[high] - points[low])
                pulls = (2 * tail + head) / 3 + bow, (tail + 2 * head) / 3 + bow
            arrival = _unit(head - pulls[1])
            tip = head - _RADIUS * arrival
            curve = f"M{_pairs(tail)}C{_pairs(*pulls, tip)}"
            yield tag("path", d=curve, fill="none", stroke=LINE, stroke_width=1.4)
            if graph.directed:
                barbs = (tip - arrival * complex(9, side) for side in (-3.5, 3.5))
                yield tag("polygon", points=_pairs(tip, *barbs), fill=MUTED)
            yield from _text(_label(label), (tail + 3 * sum(pulls) + head) / 8)


def _unit(vector: complex) -> complex:
    return vector / abs(vector) if vector else 1


def _pairs(*points: complex) -> str:
    return " ".join(f"{point.real:.1f},{point.imag:.1f}" for point in points)
