"""The three methods: ``auto``, ``lp`` and ``mip``. Each reports what it finds to a ``SolveState``.

``common`` serves all three. ``linear`` has the paper's linear rows, and ``or_tools`` the code
that solves them with GLOP and SCIP.
"""
