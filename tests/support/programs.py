"""Runs an exported program."""

import subprocess

import sympy

from support.commands import gp, program


def run_program(language, code, calls):
    if language == "pari":
        return gp("\n".join([code, *(f"print({call});" for call in calls)]))
    if language == "maxima":
        script = "\n".join([code, *(f'print("=", string({call}))$' for call in calls)])
        done = subprocess.run(
            [program("maxima"), "--very-quiet"], input=script, capture_output=True, text=True
        )
        return [line[1:].strip() for line in done.stdout.splitlines() if line.startswith("=")]
    names = {"S": sympy.S}
    exec(code, names)
    return [str(eval(call, names)) for call in calls]
