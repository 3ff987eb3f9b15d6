"""The ways a request fails. The command line turns them into exit statuses: 2, 3, 2 and 1."""


class InputError(ValueError):
    """The request is malformed, undefined or past a limit. The message says which."""


class OutsideError(InputError):
    """The request is understood, but outside the class of what can be summed. The message names the part."""


class LimitError(InputError):
    """A typed formula is past a limit."""


class BuildError(RuntimeError):
    """A proof or a build failed. The message names the row or the step."""


def quoted(value: object) -> str:
    """A piece of input as an error message shows it: on one line, and cut when it is long."""
    text = str(value)
    return repr(text if len(text) <= 40 else text[:37] + "...")


def no_residue() -> InputError:
    return InputError("the terms of this sum have denominators that share a factor with the modulus")
