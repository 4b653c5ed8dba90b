"""A reaction scheme, from the pictures of its components."""

from typing import NamedTuple

from graphindex.render.markup import INK, Markup, picture, tag

_MARGIN, _PLUS_WIDTH, _ARROW_ENDS, _SHORTEST_ARROW = 12, 26, 16, 64


class Figure(NamedTuple):
    """Shapes with their size."""

    width: float
    height: float
    body: Markup

    def at(self, x: float, y: float) -> Markup:
        """The shapes with their top left corner there."""
        return tag("g", self.body, transform=f"translate({x:g} {y:g})")


def reaction_svg(roles: list[list[Figure]]) -> Markup:
    """The reactants, an arrow with the agents above it, and the products."""
    reactants, agents, products = map(_sum, roles)
    length = max(agents.width + 2 * _ARROW_ENDS, _SHORTEST_ARROW)
    below = max(reactants.height, products.height, 12) / 2
    level = _MARGIN + max(below, agents.height + 4)
    start = _MARGIN + reactants.width + _MARGIN
    end = start + length
    arrow = f"M{start:g} {level:g}H{end:g}m-9 -5l9 5l-9 5"
    shapes = [
        reactants.at(_MARGIN, level - reactants.height / 2),
        agents.at(start + (length - agents.width) / 2, level - agents.height - 4),
        tag("path", d=arrow, fill="none", stroke=INK, stroke_width=1.6),
        products.at(end + _MARGIN, level - products.height / 2),
    ]
    return picture(end + products.width + 2 * _MARGIN, level + below + _MARGIN, shapes)


def _sum(figures: list[Figure]) -> Figure:
    """The figures in a row, with plus signs between them."""
    height, x, shapes = max((figure.height for figure in figures), default=0), 0.0, list[Markup]()
    for figure in figures:
        if shapes:
            place = {"x": x + _PLUS_WIDTH / 2, "y": height / 2 + 6}
            shapes.append(tag("text", "+", **place, font_size=18, text_anchor="middle"))
            x += _PLUS_WIDTH
        shapes.append(figure.at(x, (height - figure.height) / 2))
        x += figure.width
    return Figure(x, height, Markup("".join(shapes)))
