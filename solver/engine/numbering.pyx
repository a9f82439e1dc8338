# cython: boundscheck=False, cdivision=True, initializedcheck=False
# distutils: language = c++
"""Number a graph so that neighbours lie close in memory. numbering.pyi has the interface."""

from libc.stdint cimport int64_t
from libcpp.vector cimport vector

import numpy as np

cdef enum:
    BALL = 512  # vertices, whose data and edges fit a core's own cache


def local_order(int vertex_count, const int64_t[:, :] ends, const int64_t[:] costs, int64_t most):
    cdef int[::1] first = np.zeros(vertex_count + 2, np.intc)
    cdef int[::1] heads
    cdef int64_t[::1] order = np.empty(vertex_count, np.int64)
    cdef int64_t edge, vertex, side
    cdef bint is_local
    with nogil:
        for edge in range(ends.shape[0]):
            first[ends[edge, 0] + 2] += costs[edge] <= most
            first[ends[edge, 1] + 2] += costs[edge] <= most
        for vertex in range(vertex_count):
            first[vertex + 2] += first[vertex + 1]
    heads = np.empty(first[vertex_count + 1], np.intc)
    with nogil:
        for edge in range(ends.shape[0]):
            for side in range(2 * (costs[edge] <= most)):
                heads[first[ends[edge, side] + 1]] = ends[edge, 1 - side]
                first[ends[edge, side] + 1] += 1
        is_local = grow_balls(first, heads, order)
    return np.asarray(order) if is_local else None


cdef int grow_balls(int[::1] first, int[::1] heads, int64_t[::1] order) except -1 nogil:
    """Breadth first, a ball at a time, each from the rim of an earlier. False if it gives up."""
    cdef vector[char] is_numbered = vector[char](order.shape[0], False)
    cdef vector[int] rim
    cdef int64_t count = 0, scanned, start, unseen = 0, arc, taken = 0
    cdef int vertex
    while count < order.shape[0]:
        if taken < <int64_t> rim.size():
            vertex, taken = rim[taken], taken + 1
        else:
            vertex, unseen = unseen, unseen + 1
        if is_numbered[vertex]:
            continue
        is_numbered[vertex], order[count] = True, vertex
        start = scanned = count
        count += 1
        while scanned < count:
            for arc in range(first[order[scanned]], first[order[scanned] + 1]):
                vertex = heads[arc]
                if is_numbered[vertex]:
                    continue
                if count - start < BALL:
                    is_numbered[vertex], order[count] = True, vertex
                    count += 1
                else:
                    rim.push_back(vertex)
            scanned += 1
        if 8 * BALL < count < 16 * BALL and <int64_t> rim.size() > count * heads.shape[0] // (
            3 * order.shape[0]
        ):
            return False  # Many edges leave every ball, as in a random graph.
    return True
