"""Plots as SVG images inside the page, each drawn once and made small."""

import re
from collections.abc import Iterable
from dataclasses import replace
from urllib.parse import quote
from xml.etree import ElementTree

from ..drawing import draw
from ..printing import Plot
from ..workers import spread

_INCHES = (5.2, 3.7)
_SVG, _XLINK = "http://www.w3.org/2000/svg", "{http://www.w3.org/1999/xlink}href"
_FINE_DECIMALS = re.compile(r"(?<=\.\d)\d+")


def in_floats(plot: Plot) -> Plot:
    """Free of machine numbers, a plot can be pickled, and told from another by its hash."""
    series = tuple(
        replace(
            each,
            x=tuple(map(float, each.x)),
            y=tuple(map(float, each.y)),
            error=tuple(map(float, each.error)),
        )
        for each in plot.series
    )
    return replace(plot, series=series)


def pictures(plots: Iterable[Plot]) -> dict[Plot, str | None]:
    """A data address for each plot, or None for one that cannot be drawn."""
    distinct = list(dict.fromkeys(plots))
    return dict(zip(distinct, spread(_address, distinct, "Drawing"), strict=True))


def _address(plot: Plot) -> str | None:
    try:
        svg = draw([plot], "svg", _INCHES)
    except (ValueError, OverflowError):  # series of unequal length, or no finite range
        return None
    return "data:image/svg+xml," + quote(_compact(svg), safe=' "<>=/:;,(){}')


def _compact(svg: bytes) -> str:
    """A third of the size: no bare groups, each style once, and tenths of a point."""
    styles: dict[str, str] = {}

    def simplified(node: ElementTree.Element) -> list[ElementTree.Element]:
        node[:] = [each for child in node for each in simplified(child)]
        node.tag, node.tail = node.tag.rpartition("}")[2], None
        if node.tag == "metadata":
            return []
        if node.tag == "g" and set(node.attrib) <= {"id"}:
            return list(node)
        if node.tag not in ("text", "style"):
            node.text = None
        if style := node.attrib.pop("style", None):
            node.set("class", styles.setdefault(style, f"s{len(styles)}"))
        if target := node.attrib.pop(_XLINK, None):
            node.set("href", target)
        if node.get("transform", "").startswith("rotate(-0 "):
            del node.attrib["transform"]
        for name in node.attrib.keys() & {"d", "x", "y", "transform"}:
            node.set(name, _FINE_DECIMALS.sub("", " ".join(node.attrib[name].split())))
        return [node]

    (root,) = simplified(ElementTree.fromstring(svg))
    root.set("xmlns", _SVG)
    rules = (f".{name}{{{style}}}" for style, name in styles.items())
    ElementTree.SubElement(root, "style").text = "".join(rules)
    return ElementTree.tostring(root, "unicode")
