# distutils: language = c++
"""The blossom algorithm with 128-bit duals, for long chains of very heavy edges."""

cdef extern from "intrinsics.h":
    ctypedef long long Value "widest_int"

include "engine.pxi"
