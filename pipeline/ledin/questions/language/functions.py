"""The functions and relations of the syntax, on exact numbers.

They raise one of errors.UNDEFINED where there is no value, and UnknownValueError where it is not exact.
"""

import operator
from math import gcd, lcm

from flint import fmpq

from ledin.algebra.numbers.scalars import Scalar, degrees
from ledin.algebra.numbers.surds import PHI, PSI, floor, sign, square_root
from ledin.errors import UndefinedError, UnknownValueError
from ledin.questions.language.claims import ORDERS, Relation

CONSTANTS = {"phi": PHI, "psi": PSI}


def whole(value: Scalar) -> int:
    if not isinstance(value, fmpq) or value.q != 1:
        raise UnknownValueError("an index, a limit or an exponent is not a whole number")
    return int(value.p)


def is_whole(value: Scalar) -> bool:
    return isinstance(value, fmpq) and value.q == 1


def applied(name: str, *values: Scalar) -> Scalar:
    """A half is rounded up, and a remainder has the sign of its modulus."""
    match name, values:
        case "phi" | "psi", ():
            return CONSTANTS[name]
        case "sqrt", (value,):
            return square_root(value)
        case "floor" | "round", (value,):
            return fmpq(floor(value + fmpq(int(name == "round"), 2)))
        case "abs", (value,):
            return value * sign(value)
        case "gcd" | "lcm" | "mod", (a, b):
            if degrees(a) or degrees(b):
                raise UnknownValueError(f"{name} needs numbers")
            if not (is_whole(a) and is_whole(b)):
                raise UndefinedError(f"{name} needs whole numbers")
            operation = {"gcd": gcd, "lcm": lcm, "mod": operator.mod}[name]
            return fmpq(operation(whole(a), whole(b)))
    if name == "factorial":
        raise UndefinedError("a negative number has no factorial")
    raise UnknownValueError(f"{name} has no exact value here")


def related(link: Relation, left: Scalar, right: Scalar) -> bool:
    """For the values of its sides, or of its division.

    A fraction is divisible by nothing, and 0 divides only 0.
    """
    if link.division:
        if degrees(left) or degrees(right):
            raise UnknownValueError("divisibility needs numbers")
        divides = is_whole(left) and is_whole(right) and (is_whole(right / left) if left else not right)
        return divides != (link.signs == ("!=",))
    if link.signs[0] in ("=", "!="):
        return (left == right) == (link.signs[0] == "=")
    return sign(left - right) in ORDERS[link.signs[0]]
