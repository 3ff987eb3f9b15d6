"""Tables of forms by m, for people and for programs.

    a request (`solved`), or stored rows  →  `model.PrintedTable`  →  one module for each kind of format

`ledin table`, a page and its downloads all pass through here, so they agree.
"""
