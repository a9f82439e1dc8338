"""Read tables: first decide, then build, then judge.

``splitting`` finds the cells, and ``layout`` and ``counts`` the rows that are data. ``proposal``,
``ends`` and ``squares`` give the columns their roles, as a ``Reading``. ``edge_rows`` and
``builders`` follow that. ``evidence`` warns unless the reading is evident, and ``doubts`` of what
it leaves out or misuses. Warnings and refusals list ways out, which ``formats.advice`` tries.
"""
