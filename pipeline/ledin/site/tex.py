"""The TeX of written pages as MathML, spaced and split into terms as the printed formulas are."""

import re
from itertools import pairwise
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element

_SCRIPTED = ("msub", "msup", "msubsup", "munder", "munderover")
_BEFORE_A_PREFIX = ("&#x0003D;", "&#x00028;", "&#x0002C;", "[")  # =, (, the comma and [
# The converter takes these for letters, which get no space around them.
_OPERATORS = {"~": "&#x0223C;", "&#x0007E;": "&#x0223C;", "&#x000B1;": "&#x000B1;", ";": ";"}
_MINUS = "&#x02212;"


def tex_markup(tex: str, display: str) -> str:
    """One <math> for each part between two @, where a line may break."""
    return " ".join(_piece(part, display, i > 0) for i, part in enumerate(tex.split("@")) if part.strip())


def _piece(tex: str, display: str, continues: bool) -> str:
    row = convert_to_element(tex, display=display)[0]
    for element in row.iter():
        if element.text in _OPERATORS:
            element.tag, element.text = "mo", _OPERATORS[element.text]
        _space(element)
    if continues and len(row) and row[0].tag == "mo" and row[0].get("stretchy") is None:
        row[0].set("form", "infix")
    # The converter leaves its characters as entities, which the serialiser would escape again.
    markup = "".join(tostring(part, encoding="unicode") for part in row)
    return "<math>" + re.sub("&amp;(?=#x[0-9A-F]+;)", "&", markup) + "</math>"


def _space(element: Element) -> None:
    """As in TeX, a sign in a script has no space around it, and neither has a minus that opens a term."""
    for before, sign in pairwise(element):
        if sign.text == _MINUS and before.text in _BEFORE_A_PREFIX:
            sign.set("form", "prefix")
    if element.tag in _SCRIPTED:
        for sign in (sign for script in element[1:] for sign in script.iter("mo")):
            sign.attrib |= {"lspace": "0", "rspace": "0"}
