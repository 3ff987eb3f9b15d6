"""Reads a row of `ledin table` as any program would, and compares it with a sum that is added up term by
term.
"""

import csv
import io
import json
import re
import shlex
from functools import cache

import sympy

LETTERS = {name: sympy.Symbol(name) for name in "abcdefghjklmnopqrstuvxyzPQ"} | {"i": sympy.I}


def rows_of(cli, asked):
    done = cli("table", *shlex.split(asked), "--format", "csv")
    assert done.status == 0, done.err
    return list(csv.DictReader(io.StringIO(done.out)))


def read(text, **names):
    return sympy.sympify(text, LETTERS | names)


def sequence(coefficients, initial, added=0):
    """w(j) = c1·w(j−1) + … + added, forwards and backwards."""
    order = len(coefficients)

    @cache
    def w(j):
        if 0 <= j < order:
            return initial[j]
        if j >= order:
            return sympy.expand(sum(c * w(j - t) for t, c in enumerate(coefficients, 1)) + added)
        known = sum(c * w(j + order - t) for t, c in enumerate(coefficients[:-1], 1))
        return sympy.expand((w(j + order) - known - added) / coefficients[-1])

    return lambda j: w(int(j))


def own_sum(row, w, values):
    """The cell `sum`, term by term. `values` has n and each letter."""
    text = row["sum"]
    if text.startswith("(-") and text.count("(") > 2 and _closes_at_the_end(text):
        text = text[1:-1]
    scale, index, body = re.fullmatch(r"(.*)sum\((\w)=1\.\.n\) (.*)", text).groups()
    names = values | dict.fromkeys(_symbols(body), w)
    total = sum(read(body, **names | {index: sympy.Integer(k)}) for k in range(1, values["n"] + 1))
    return sympy.expand(read(scale + "1", **values) * total)


def own_form(row, w, values):
    """The cell `form`, with the row's other cells put in."""
    names = values | dict.fromkeys(_symbols(row["form"]), w)
    cells = {
        name: read(cell, **names)
        for name, cell in row.items()
        if re.fullmatch(r"P\d+|constant", name) and cell
    }
    return sympy.expand(read(row["form"], **names | cells))


def meets_its_conditions(row, values):
    first, *others = json.loads(row["conditions"])
    assert first == "n >= 0"
    return all(sympy.expand(read(text.removesuffix(" != 0"), **values)) != 0 for text in others)


def _symbols(text):
    return re.findall(r"([A-Za-z]+)\(", text)


def _closes_at_the_end(text):
    depths = [text[:i].count("(") - text[:i].count(")") for i in range(1, len(text))]
    return 0 not in depths
