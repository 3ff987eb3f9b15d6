"""Cuts the site's mathematical font out of STIX Two Math. `make font` runs this; its results are committed.

It writes the font with its licence, the whole font for a publisher's formulas, and font.css.

That style sheet also holds a second, tiny font within itself: Chromium takes a radical from the first
font that has loaded and from no other, so without it a square root would vanish while the real font is on its
way, or if that never arrives. It also has the negated signs, whose stroke some text faces draw beside them.
"""

import base64
import io
import shutil
import sys
from pathlib import Path

from fontTools import subset  # type: ignore[import-untyped]

from ledin.site.font import CHARACTERS

ASSETS = Path(__file__).resolve().parents[1] / "site_src" / "assets"
_STYLE = """/* Written by `make font`. STIX Two Math is under the licence in ../fonts/OFL.txt. */
@font-face {{ font-family: "Ledin Math"; src: url("../fonts/math.woff2"); font-display: swap; }}
@font-face {{ font-family: "Ledin Whole"; src: url("../fonts/math-whole.woff2"); font-display: swap; }}
@font-face {{ font-family: "Ledin Radical"; src: url("data:font/woff2;base64,{}"); }}
"""


def cut(source: Path, characters: str) -> bytes:
    options = subset.Options(flavor="woff2", layout_features=["ssty", "kern"], hinting=False)
    font, cutter, result = subset.load_font(source, options), subset.Subsetter(options), io.BytesIO()
    cutter.populate(text=characters)
    cutter.subset(font)
    subset.save_font(font, result, options)
    return result.getvalue()


def main(package: Path) -> None:
    """`package` is the folder of npm's @fontsource/stix-two-math."""
    source = package / "files" / "stix-two-math-latin-400-normal.woff2"
    (ASSETS / "fonts" / "math.woff2").write_bytes(cut(source, CHARACTERS))
    shutil.copyfile(source, ASSETS / "fonts" / "math-whole.woff2")
    shutil.copyfile(package / "LICENSE", ASSETS / "fonts" / "OFL.txt")
    radical = base64.b64encode(cut(source, " √≠≢∤")).decode()
    (ASSETS / "css" / "font.css").write_text(_STYLE.format(radical), encoding="ascii")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
