"""What NetworkX reads about trifree whenever it is imported.

It lies outside the package, as importing that would load NumPy.
"""

_DOCS = "Solved exactly. Weights must be integers up to 10^15, short fractions, or floats."


def backend_info() -> dict[str, object]:
    functions = ("max_weight_matching", "min_weight_matching", "k_factor", "eulerize")
    return {
        "backend_name": "trifree",
        "project": "trifree",
        "package": "trifree",
        "short_summary": "Fast, provably optimal matchings and factors.",
        "functions": {name: {"additional_docs": _DOCS} for name in functions},
    }
