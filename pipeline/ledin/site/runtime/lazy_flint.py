"""Takes the place of flint/__init__.py in the browser. That loads 39 compiled modules, and we need half."""

from importlib import import_module

import_module("flint.pyflint")  # first, as the others import one another


def __getattr__(name: str) -> object:
    if name == "ctx":
        return import_module("flint.pyflint").ctx
    if not name.startswith(("fmp", "fq_", "arb", "acb")):
        raise AttributeError(name)
    return getattr(import_module(f"flint.types.{name.removesuffix('_ctx')}"), name)
