"""Prints the answers to seeded texts. With `watch`, it fails if a kept value has been changed."""

import random
import sys
from functools import wraps
from importlib.util import module_from_spec, spec_from_file_location

from flint import ctx

from support import ROOT

SEEDS = range(60)
watched = []  # the function, a result of it, and the picture that was taken of that


def picture(value, depth=6):
    """What a value holds. A private attribute is the object's own business."""
    if not depth or callable(value):
        return None
    if isinstance(value, list | tuple):
        return [picture(item, depth - 1) for item in value]
    if isinstance(value, dict):
        return [(picture(key, depth - 1), picture(item, depth - 1)) for key, item in value.items()]
    if hasattr(value, "__dict__"):
        return {name: picture(item, depth - 1) for name, item in vars(value).items() if name[0] != "_"}
    with ctx.workprec(200):  # a ball is printed to the precision of the moment
        return repr(value)


def is_kept(before, now):
    """An object may gain attributes that it works out on demand."""
    if isinstance(before, dict):
        return isinstance(now, dict) and all(is_kept(item, now.get(name)) for name, item in before.items())
    if isinstance(before, list | tuple):
        return isinstance(now, list | tuple) and len(before) == len(now) and all(map(is_kept, before, now))
    return before == now


def watch():
    """Puts a decorator that takes pictures in the place of ours, before the package is imported."""
    spec = spec_from_file_location("ledin.caches", ROOT / "pipeline" / "ledin" / "caches.py")
    caches = sys.modules["ledin.caches"] = module_from_spec(spec)
    spec.loader.exec_module(caches)
    memoised = caches.memoised

    def pictured(function):
        @wraps(function)
        def call(*arguments, **options):
            result = function(*arguments, **options)
            watched.append((function, result, picture(result)))
            return result

        return call

    caches.memoised = lambda *given, **more: lambda function: memoised(*given, **more)(pictured(function))


def main():
    import ledin
    from ledin.caches import REGISTRY
    from support import random_texts

    for seed in SEEDS:
        rng = random.Random(f"cached {seed}")
        kinds = (lambda rng: random_texts.formula(rng, ["n"]), random_texts.relation, random_texts.recurrence)
        text = kinds[seed % 3](rng)
        try:
            print(ascii(str((ledin.check if seed % 3 == 1 else ledin.solve)(text))))
        except ledin.InputError as error:
            print(ascii(str(error)))
    changed = {
        function.__qualname__ for function, value, before in watched if not is_kept(before, picture(value))
    }
    assert not changed, changed
    print("hits", sum(kept.cache_info().hits for kept in REGISTRY if kept.cache_info().maxsize != 1))


if __name__ == "__main__":
    if sys.argv[1:] == ["watch"]:
        watch()
    main()
