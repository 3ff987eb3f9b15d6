"""The style sheets, scripts and font of the site, and the settings that its scripts read."""

import json
import shutil
from dataclasses import asdict
from pathlib import Path

from ledin import resources
from ledin.catalog import Site
from ledin.formulas.exports import program_template
from ledin.formulas.printer import COPIED, PROGRAMS, dialects
from ledin.work.files import write_text
from ledin.work.seal import sources_in


def write_assets(pages: Path, site: Site) -> None:
    source = resources.ASSETS
    target = pages / "assets"
    for name in sources_in(source):  # copied, as a link would follow an edit of the source
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source / name, target / name)
    spellings = {
        language: asdict(dialects()[name]) | {"program": program_template(name), "with_radicals": {}}
        for language, name in COPIED.items()
    }
    write_text(target / "dialects.json", json.dumps(spellings))
    settings = {"PROGRAMS": {name: dialects()[name].label for name in PROGRAMS}, "CITATION": site.citation}
    lines = (f"export const {name} = {json.dumps(value)};\n" for name, value in settings.items())
    write_text(target / "js" / "settings.js", "".join(lines))
