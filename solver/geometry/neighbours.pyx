# cython: boundscheck=False, cdivision=True, initializedcheck=False
# distutils: language = c++
"""Search a tree of boxes for near points. neighbours.pyi has the interface."""

from libc.math cimport INFINITY
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

import numpy as np

cdef enum:
    ORTHANT_VISITS = 150  # boxes, after which an orthant is taken to be empty


cdef struct Search:
    const double* points
    const double* corners
    int64_t point_count, dimensions, leaves, leaf_size
    int64_t count, each, orthants
    # For the point in hand: the nearest, and then those of each orthant, each list sorted.
    int64_t own, visits
    int64_t* found
    double* sizes


def near_points(
    const double[:, ::1] points,
    const double[:, :, ::1] corners,
    int64_t leaf_size,
    const int64_t[:] places,
    int64_t count,
    int64_t each,
):
    cdef Search s
    s.points, s.corners, s.leaf_size = &points[0, 0], &corners[0, 0, 0], leaf_size
    s.point_count, s.dimensions, s.leaves = points.shape[0], points.shape[1], corners.shape[0] // 2
    s.count, s.each, s.orthants = count, each, 1 << s.dimensions if each else 0
    cdef int64_t row, slot, node, width = count + each * s.orthants
    cdef int64_t[:, ::1] found = np.empty((places.shape[0], width), np.int64)
    cdef vector[double] sizes = vector[double](width)
    with nogil:
        for row in range(places.shape[0]):
            s.own, s.visits, s.found, s.sizes = places[row], 0, &found[row, 0], sizes.data()
            for slot in range(width):
                s.found[slot], s.sizes[slot] = s.own, INFINITY
            node = s.leaves + s.own // leaf_size
            visit(&s, node, 0)
            while node > 1:
                visit(&s, node ^ 1, size_to_box(&s, node ^ 1))
                node //= 2
    return np.asarray(found)


cdef void visit(Search* s, int64_t node, double size) noexcept nogil:
    """Look through a box at this squared distance, unless all that it could offer is known."""
    cdef int64_t place, nearer
    cdef double[2] sizes
    if not (size < s.sizes[s.count - 1] or may_fill_an_orthant(s, node, size)):
        return
    s.visits += 1
    if node >= s.leaves:
        place = (node - s.leaves) * s.leaf_size
        for place in range(place, min(place + s.leaf_size, s.point_count)):
            consider(s, place)
        return
    sizes[0], sizes[1] = size_to_box(s, 2 * node), size_to_box(s, 2 * node + 1)
    nearer = sizes[1] < sizes[0]
    visit(s, 2 * node + nearer, sizes[nearer])
    visit(s, 2 * node + 1 - nearer, sizes[1 - nearer])


cdef inline double size_to_box(Search* s, int64_t node) noexcept nogil:
    cdef const double* point = s.points + s.own * s.dimensions
    cdef const double* low = s.corners + 2 * node * s.dimensions
    cdef double gap, size = 0
    cdef int64_t axis
    for axis in range(s.dimensions):
        gap = max(low[axis] - point[axis], point[axis] - low[s.dimensions + axis], 0.0)
        size += gap * gap
    return size


cdef inline bint may_fill_an_orthant(Search* s, int64_t node, double size) noexcept nogil:
    """An orthant has a bit for each axis, which is set where it lies above the point."""
    cdef const double* point = s.points + s.own * s.dimensions
    cdef const double* low = s.corners + 2 * node * s.dimensions
    cdef int64_t axis, orthant, surely = 0, possibly = 0
    if s.orthants == 0 or s.visits > ORTHANT_VISITS:
        return False
    for axis in range(s.dimensions):
        surely |= (low[axis] > point[axis]) << axis
        possibly |= (low[s.dimensions + axis] > point[axis]) << axis
    for orthant in range(surely, possibly + 1):
        if orthant & surely == surely and orthant | possibly == possibly:
            if size < s.sizes[s.count + (orthant + 1) * s.each - 1]:
                return True
    return False


cdef inline void consider(Search* s, int64_t place) noexcept nogil:
    cdef int64_t axis, orthant = 0
    cdef double gap, size = 0
    if place == s.own:
        return
    for axis in range(s.dimensions):
        gap = s.points[place * s.dimensions + axis] - s.points[s.own * s.dimensions + axis]
        size += gap * gap
        orthant |= (gap > 0) << (axis & 7)
    insert(s, 0, s.count - 1, place, size)
    if s.orthants:
        insert(s, s.count + orthant * s.each, s.count + (orthant + 1) * s.each - 1, place, size)


cdef inline void insert(
    Search* s, int64_t first, int64_t slot, int64_t place, double size
) noexcept nogil:
    """Into the sorted list from ``first`` to ``slot``, if it beats the last."""
    if size >= s.sizes[slot]:
        return
    while slot > first and s.sizes[slot - 1] > size:
        s.sizes[slot], s.found[slot] = s.sizes[slot - 1], s.found[slot - 1]
        slot -= 1
    s.sizes[slot], s.found[slot] = size, place
