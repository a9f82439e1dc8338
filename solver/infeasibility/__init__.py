"""Why a problem has no solution: causes that take no search, and what a proof rests on."""
