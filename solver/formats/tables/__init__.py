"""Read tables: first decide, then build, then judge.

``splitting`` finds the cells, and ``layout`` and ``counts`` the rows that are data. ``proposal``,
``ends`` and ``squares`` give the columns their roles, as a ``Reading``. ``edge_rows`` and
``builders`` follow that, and ``doubts`` warns of what looks wrong in the outcome.
"""
