"""Tables of forms by m, for people and for programs.

    the solver, or stored rows  →  `model.PrintedTable`  →  `records`, for programs
                                                         →  `parts`, for people  →  one module for each format

`ledin table`, a page and its downloads all pass through here, so they agree.
"""
