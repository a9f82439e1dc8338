# cython: boundscheck=False, cdivision=True, initializedcheck=False
# distutils: language = c++
"""Rule out edges whose reduced cost is surely high. pair_scan.pyi has the interface.

Everything is compared in integers. Floating point only picks the entry of a table of cost floors,
and that table allows for its errors.
"""

cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

import numpy as np

cdef enum:
    DEEPEST = 64


cdef struct Group:
    # Of some vertices: their largest reach, and their first and last place in the nesting.
    int64_t reach
    int low
    int high


cdef inline void enlarge(Group* group, Group part) noexcept nogil:
    if group.high < 0:
        group[0] = part
    elif part.high >= 0:
        group.reach = max(group.reach, part.reach)
        group.low, group.high = min(group.low, part.low), max(group.high, part.high)


@cython.final
cdef class CostTest:
    cdef vector[Group] vertices
    cdef const int64_t[:] around
    cdef const int64_t[:, :] least
    cdef int64_t margin

    def __init__(self, const int64_t[:] reach, const int64_t[:] places, around, least, margin):
        cdef Py_ssize_t vertex
        self.around, self.least, self.margin = around, least, margin
        self.vertices.reserve(reach.shape[0])
        for vertex in range(reach.shape[0]):
            self.vertices.push_back(Group(reach[vertex], places[vertex], places[vertex]))

    def passes(self, const int64_t[:, :] ends, const int64_t[:] costs):
        cdef unsigned char[::1] flags = np.empty(costs.shape[0], np.uint8)
        cdef Py_ssize_t edge
        with nogil:
            for edge in range(costs.shape[0]):
                flags[edge] = self.may_be_low(
                    &self.vertices[ends[edge, 0]], &self.vertices[ends[edge, 1]], costs[edge]
                )
        return np.asarray(flags).view(bool)

    cdef inline bint may_be_low(self, Group* one, Group* other, int64_t cost) noexcept nogil:
        """Whether an edge between two groups that costs at least this may be under the margin."""
        cdef int64_t room = one.reach + other.reach + self.margin - cost
        return room > 0 and room > 2 * self.spanning(
            min(one.low, other.low), max(one.high, other.high)
        )

    cdef inline int64_t spanning(self, int low, int high) noexcept nogil:
        """As ``Nesting.spanning``."""
        if low == high:
            return self.around[low]
        cdef int level = (bits_of(high - low) >> 52) - 1023
        return min(self.least[level, low], self.least[level, high - (1 << level)])


cdef inline int64_t bits_of(double value) noexcept nogil:
    cdef int64_t bits
    memcpy(&bits, &value, 8)
    return bits


@cython.final
cdef class Floors:
    cdef const int64_t[::1] costs
    cdef int64_t first, last
    cdef int dropped_bits

    def __init__(self, costs, int64_t first, int dropped_bits):
        self.costs, self.first, self.dropped_bits = costs, first, dropped_bits
        self.last = len(costs) - 1

    cdef inline int64_t at(self, double size) noexcept nogil:
        """Positive floats are ordered as their bits are, and negative ones come out below 0."""
        return self.costs[min(max((bits_of(size) >> self.dropped_bits) - self.first, 0), self.last)]


def sift_products(
    CostTest test,
    Floors floors,
    const double[:, ::1] products,
    const double[::1] squares,
    int64_t first_row,
    int64_t first_column,
):
    cdef vector[int64_t] pairs
    cdef int64_t row, column, tail, head, cost
    with nogil:
        for row in range(products.shape[0]):
            tail = first_row + row
            for column in range(max(tail + 1 - first_column, 0), products.shape[1]):
                head = first_column + column
                cost = floors.at(squares[tail] + squares[head] - 2 * products[row, column])
                if test.may_be_low(&test.vertices[tail], &test.vertices[head], cost):
                    pairs.push_back(tail)
                    pairs.push_back(head)
    return as_pairs(pairs)


@cython.final
cdef class BoxTree:
    cdef CostTest test
    cdef Floors floors
    cdef const int64_t[::1] order
    cdef const double[:, ::1] points
    cdef const double[:, :, ::1] corners
    cdef vector[Group] groups, members  # for each node, and for each point in order
    cdef int64_t count, leaves, dimensions, leaf_size
    cdef int norm
    cdef bint farthest

    def __init__(self, CostTest test, Floors floors, boxes, leaf_size, int norm, bint farthest):
        cdef int64_t rank, node
        self.test, self.floors, self.norm, self.farthest = test, floors, norm, farthest
        self.order, self.points, self.corners = boxes.order, boxes.points, boxes.corners
        self.count, self.dimensions = boxes.points.shape
        self.leaves, self.leaf_size = len(boxes.corners) // 2, leaf_size
        self.groups.assign(2 * self.leaves, Group(0, 0, -1))  # empty
        self.members.resize(self.count)
        with nogil:
            for rank in range(self.count):
                self.members[rank] = test.vertices[self.order[rank]]
                enlarge(&self.groups[self.leaves + rank // self.leaf_size], self.members[rank])
            for node in range(2 * self.leaves - 1, 1, -1):
                enlarge(&self.groups[node // 2], self.groups[node])

    cdef inline const double* lower(self, int64_t node) noexcept nogil:
        return &self.corners[node, 0, 0]

    cdef inline const double* upper(self, int64_t node) noexcept nogil:
        return &self.corners[node, 1, 0]

    cdef inline int64_t floor_between(
        self,
        const double* low,
        const double* high,
        const double* other_low,
        const double* other_high,
    ) noexcept nogil:
        """No edge between two boxes costs less."""
        cdef double gap, size = 0
        cdef int64_t axis
        for axis in range(self.dimensions):
            if self.farthest:
                gap = max(high[axis] - other_low[axis], other_high[axis] - low[axis])
            else:
                gap = max(low[axis] - other_high[axis], other_low[axis] - high[axis], 0.0)
            if self.norm == 2:
                size += gap * gap
            else:
                size = size + gap if self.norm == 1 else max(size, gap)
        return self.floors.at(size)

    def sift(self, int64_t start, int64_t stop, int64_t work, int64_t enough):
        cdef vector[int64_t] pairs
        with nogil:
            while start < stop and work > 0:
                work -= self.sift_leaf(self.leaves + start // self.leaf_size, enough, pairs)
                start += self.leaf_size
        return as_pairs(pairs), start

    cdef int64_t sift_leaf(
        self, int64_t own, int64_t enough, vector[int64_t]& pairs
    ) except -1 nogil:
        """The later nodes are the right siblings on the way to the root. Returns the work."""
        cdef int64_t[DEEPEST] stack
        cdef int64_t node, above = own, depth, work = 0
        cdef size_t before = pairs.size()
        work += self.sift_leaves(own, own, pairs)
        while above > 1:
            # For a sample, the earlier nodes count too.
            stack[0], depth = above ^ 1, enough > 0 or above % 2 == 0
            above //= 2
            while depth and not 0 < 2 * enough <= <int64_t> (pairs.size() - before):
                depth, work = depth - 1, work + 1
                node = stack[depth]
                if self.groups[node].high < 0 or not self.test.may_be_low(
                    &self.groups[own],
                    &self.groups[node],
                    self.floor_between(
                        self.lower(own), self.upper(own), self.lower(node), self.upper(node)
                    ),
                ):
                    continue
                if node >= self.leaves:
                    work += self.sift_leaves(own, node, pairs)
                    continue
                # The more promising child comes off the stack first.
                stack[depth] = 2 * node + (enough == 0 or self.prefers_left(own, node))
                stack[depth + 1] = stack[depth] ^ 1
                depth += 2
        return work + 8 * (pairs.size() - before)

    cdef bint prefers_left(self, int64_t own, int64_t node) noexcept nogil:
        cdef int64_t[2] reduced
        cdef int64_t side, child
        for side in range(2):
            child = 2 * node + side
            reduced[side] = -self.groups[child].reach + self.floor_between(
                self.lower(own), self.upper(own), self.lower(child), self.upper(child)
            )
        return reduced[0] <= reduced[1]

    cdef int64_t sift_leaves(
        self, int64_t own, int64_t node, vector[int64_t]& pairs
    ) except -1 nogil:
        cdef int64_t size = self.leaf_size, tail, head, cost, work = size
        cdef int64_t start = (own - self.leaves) * size, first = (node - self.leaves) * size
        cdef const double* point
        cdef const double* other
        for tail in range(start, min(start + size, self.count)):
            point = &self.points[tail, 0]
            cost = self.floor_between(point, point, self.lower(node), self.upper(node))
            if not self.test.may_be_low(&self.members[tail], &self.groups[node], cost):
                continue
            work += size
            for head in range(tail + 1 if own == node else first, min(first + size, self.count)):
                other = &self.points[head, 0]
                cost = self.floor_between(point, point, other, other)
                if self.test.may_be_low(&self.members[tail], &self.members[head], cost):
                    pairs.push_back(self.order[tail])
                    pairs.push_back(self.order[head])
        return work


cdef as_pairs(vector[int64_t]& flat):
    cdef int64_t[::1] copy = np.empty(flat.size(), np.int64)
    if flat.size():
        memcpy(&copy[0], flat.data(), 8 * flat.size())
    return np.asarray(copy).reshape(-1, 2)
