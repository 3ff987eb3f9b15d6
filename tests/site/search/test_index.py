import json
import re


def test_search_index_is_small_and_holds_no_markup(site):
    text = (site / "search" / "search_index.json").read_text()
    assert len(text) < 1e6
    assert not [
        entry for entry in json.loads(text)["docs"] if re.search("<|&lt;", entry["title"] + entry["text"])
    ]
