# distutils: language = c++
"""A weighted blossom algorithm that works on b-factors directly. blossom.pyi has the interface.

    minimise   sum of cost(e) x(e),  0 <= x <= 1,  x(edges at v) = b(v),  and for each cut (S, F)
               with b(S) + |F| odd:  x(edges leaving S outside F) + (1 - x)(F) >= 1

    maximise   sum of b(v) potential(v) + sum of (1 - |F|) multiplier(S, F)
               + sum of min(0, reduced cost(e)),  multipliers >= 0

Vertices and edges are never copied, so memory is linear in the edges whatever b is.
"""

cdef extern from "intrinsics.h":
    ctypedef long long Value "int64_t"

include "engine.pxi"
