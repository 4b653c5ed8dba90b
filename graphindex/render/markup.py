"""SVG built so that text stays text: whatever is not Markup gets escaped."""

from __future__ import annotations

import colorsys
import html
import re
from collections.abc import Iterable

INK, MUTED, LINE, PLAIN, ACCENT = "#1f2937", "#6b7280", "#9aa3b2", "#f1f3f6", "#4f7fd9"
_PALETTE = "#8ec5ff #ffb870 #8fdca4 #f7a1c4 #c3b1f5 #f5df6e #7fdad6 #ff9d8f #c5dd7a #d9b99b".split()  # noqa: SIM905
# What XML or UTF-8 cannot hold, and the marks that reorder text.
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff\u202a-\u202e\u2066-\u2069]")


class Markup(str):
    """Text that is already escaped."""


def tag(element: str, /, *children: object, **attributes: object) -> Markup:
    """An element. In attribute names, ``_`` stands for ``-``, and is dropped from the end.

    >>> tag("p", "a < b", tag("b", 2), class_="note")
    '<p class="note">a &lt; b<b>2</b></p>'
    """
    written = "".join(
        f' {name.rstrip("_").replace("_", "-")}="{_escaped(value)}"'
        for name, value in attributes.items()
    )
    return Markup(f"<{element}{written}>{''.join(map(_escaped, children))}</{element}>")


def _escaped(value: object) -> str:
    if isinstance(value, Markup):
        return value
    text = f"{round(value, 1):.10g}" if isinstance(value, float) else str(value)
    return html.escape(writable(text))


def writable(text: str) -> str:
    """The text, with the characters spelled out that a page must not hold."""
    return _UNWRITABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def shortened(value: object, most: int) -> str:
    """``value`` as text of at most ``most`` characters."""
    text = str(value)
    return text if len(text) <= most else text[: most - 1] + "…"


def picture(width: float, height: float, shapes: Iterable[Markup]) -> Markup:
    """An SVG document on a white card, which reads on light and dark pages alike."""
    width, height = round(width), round(height)
    card = tag("rect", width=width, height=height, rx=12, fill="#fff")
    return tag(
        "svg",
        card,
        *shapes,
        xmlns="http://www.w3.org/2000/svg",
        width=width,
        height=height,
        viewBox=f"0 0 {width} {height}",
        font_family="Helvetica, Arial, sans-serif",
        font_size=12,
        fill=INK,
    )


def colour(number: int) -> str:
    """Light colours that differ as much as their number allows."""
    if number < len(_PALETTE):
        return _PALETTE[number]
    channels = colorsys.hls_to_rgb(number * 0.381966 % 1, 0.66 + number % 3 * 0.08, 0.6)
    return "#" + bytes(round(255 * channel) for channel in channels).hex()
