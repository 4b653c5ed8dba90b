"""The AutoTree, from left to right, with each run of equal siblings as one stack of cards."""

from __future__ import annotations

from itertools import accumulate, islice

from graphindex.render.markup import LINE, MUTED, PLAIN, Markup, colour, picture, shortened, tag
from graphindex.symmetry.tree import Fold, Tree, folded, listing

_WIDEST, _MOST_CARDS = 10, 150
_CARD, _ROW, _GAP, _MARGIN, _LETTER = 40, 54, 44, 20, 7
_FILLS = {"node": "#dcebff", "leaf": colour(1), "vertex": "#c6efd2", "fixed": PLAIN, "more": "#fff"}


def tree_svg(tree: Tree) -> str:
    """The folded tree. A large one shows its largest runs, and says so."""
    folds = list(islice(folded(tree, _WIDEST), _MOST_CARDS + 1))
    caption = f"AutoTree. Nodes: {tree.nodes:,}. Depth: {tree.depth}."
    if len(folds) > _MOST_CARDS:
        folds, caption = folds[:-1], f"{caption} Only the first {_MOST_CARDS} cards are drawn."
    widths = [0] * (tree.depth + 1)
    for fold in folds:
        widths[fold.depth] = max(widths[fold.depth], _width(fold))
    lefts = list(accumulate((width + _GAP for width in widths if width), initial=_MARGIN))
    middles, children = _rows(folds)
    shapes = [tag("text", caption, x=_MARGIN, y=_MARGIN + 8, fill=MUTED)]
    for fold, middle, below in zip(folds, middles, children, strict=True):
        left, width = lefts[fold.depth], widths[fold.depth]
        for child in below:
            x, y = left + width + _GAP / 2, middles[child]
            curve = f"M{left} {middle}h{width}C{x} {middle} {x} {y} {x + _GAP / 2} {y}"
            shapes.append(tag("path", d=curve, fill="none", stroke=LINE, stroke_width=1.4))
        shapes += _card(fold, left, middle)
    width = max(lefts[-1] - _GAP + 8, _MARGIN + 6 * len(caption)) + _MARGIN
    return picture(width, max(middles, default=0) + _ROW / 2 + _MARGIN, shapes)


def _rows(folds: list[Fold]) -> tuple[list[float], list[list[int]]]:
    """The height and the children of each card. A parent stands midway between its children."""
    children: list[list[int]] = [[] for _ in folds]
    latest_at_depth = {}
    for index, fold in enumerate(folds):
        latest_at_depth[fold.depth] = index
        if fold.depth:
            children[latest_at_depth[fold.depth - 1]].append(index)
    middles = [14.0 + _ROW * row for row in accumulate(int(not below) for below in children)]
    for index, below in reversed(list(enumerate(children))):
        if below:
            middles[index] = (middles[below[0]] + middles[below[-1]]) / 2
    return middles, children


def _detail(fold: Fold) -> str:
    return shortened(listing(fold.vertices, 6), 60)


def _width(fold: Fold) -> int:
    return 24 + _LETTER * max(len(fold.title), len(_detail(fold)))


def _card(fold: Fold, left: int, middle: float) -> list[Markup]:
    width = _width(fold)
    look = {"width": width, "height": _CARD, "rx": 8, "fill": _FILLS[fold.kind], "stroke": LINE}
    shapes = [
        tag("rect", x=left + 4 * layer, y=middle - _CARD / 2 + 4 * layer, **look)
        for layer in reversed(range(min(fold.copies, 3)))
    ]
    title, baseline = fold.title.replace(" x ", " \N{MULTIPLICATION SIGN} "), middle + 4
    if fold.vertices:
        shapes.append(tag("text", _detail(fold), x=left + 12, y=middle + 12))
        baseline = middle - 3
    return [*shapes, tag("text", title, x=left + 12, y=baseline, font_weight="bold")]
