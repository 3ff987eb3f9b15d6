"""No answer depends on what is kept, and nothing that is kept is changed."""

import os
import re
import subprocess
import sys

from support import ROOT


def answers(*arguments, **settings):
    command = [sys.executable, "-m", "support.cached_answers", *arguments]
    done = subprocess.run(
        command, cwd=ROOT / "tests", env=os.environ | settings, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_the_answers_are_the_same_with_the_caches_off():
    kept, fresh = answers(), answers(LEDIN_CACHES="off")
    assert kept.count("proven") > 20
    assert kept.rpartition("hits")[0] == fresh.rpartition("hits")[0]
    assert int(kept.split()[-1]) > 0 == int(fresh.split()[-1])


def test_no_kept_value_is_changed():
    assert int(answers("watch").split()[-1]) > 1000


def test_no_function_is_memoised_past_the_registry():
    for path in (ROOT / "pipeline").rglob("*.py"):
        assert not re.search(r"(?m)^(@|\w+ = )(lru_)?cache\b", path.read_text(encoding="utf-8")), path
