# cython: boundscheck=False, cdivision=True, initializedcheck=False
# distutils: language = c++
"""Find the pairs of points whose reduced cost may be low. pair_scan.pyi has the interface.

Costs are compared in integers. Floating point only gives floors under them, and each floor allows
for its errors.
"""

cimport cython
from libc.math cimport NAN, asin, fabs, floor, sqrt
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy
from libcpp.algorithm cimport pop_heap, push_heap
from libcpp.utility cimport pair
from libcpp.vector cimport vector

import numpy as np

include "cost_floors.pxi"


cdef cppclass Query:
    # The search for one vertex's partners. With ``keep``, only so many of the best are wanted.
    int64_t vertex, keep, limit, work
    Group own
    vector[pair[int64_t, int64_t]] best  # a heap of reduced costs and partners
    vector[int64_t] pairs  # of all searches so far


cdef inline void begin(Query* query, CostTest test, int64_t vertex, int64_t keep) noexcept nogil:
    query.vertex, query.own = vertex, test.vertices[vertex]
    query.keep, query.limit = keep, test.margin


cdef inline int64_t reduced_at(
    Query* query, CostTest test, Floors floors, Group* other, double size
) noexcept nogil:
    """A floor under the reduced cost of a pair, or the limit if that is quicker to see."""
    if floors.reaches(size, query.limit + query.own.reach + other.reach):
        return query.limit
    return test.reduced(&query.own, other, floors.at(size), query.limit)


cdef int accept(Query* query, int64_t partner, int64_t reduced) except -1 nogil:
    """Take a partner whose reduced cost is under the limit."""
    query.best.push_back(pair[int64_t, int64_t](reduced, partner))
    if query.keep == ALL:
        return 0
    push_heap(query.best.begin(), query.best.end())
    if <int64_t> query.best.size() > query.keep:
        pop_heap(query.best.begin(), query.best.end())
        query.best.pop_back()
    if <int64_t> query.best.size() == query.keep:
        query.limit = query.best[0].first
    return 0


cdef int finish(Query* query, const int64_t* order) except -1 nogil:
    """Write the pairs down. With an ``order``, the partners were taken by their places in it."""
    cdef size_t index
    cdef int64_t partner
    for index in range(query.best.size()):
        query.pairs.push_back(query.vertex)
        partner = query.best[index].second
        query.pairs.push_back(order[partner] if order else partner)
    query.work += 8 * query.best.size()
    if query.keep == ALL:
        query.best.clear()
    return 0


cdef inline uint64_t scattered(int64_t number) noexcept nogil:
    """It breaks ties, lest all vertices choose the same partners."""
    cdef uint64_t mixed = <uint64_t> number * 0x9E3779B97F4A7C15ULL
    return (mixed ^ mixed >> 32) * 0x9E3779B97F4A7C15ULL >> 32


cdef as_pairs(vector[int64_t]& flat):
    copy = bytearray((<char*> flat.data())[: 8 * flat.size()])
    return np.frombuffer(copy, np.int64).reshape(-1, 2)


def sift_products(
    CostTest test,
    Floors floors,
    const double[:, ::1] products,
    const double[::1] squares,
    const int64_t[:] tails,
    int64_t first_head,
    const int64_t[:] counts,
):
    cdef Query query
    cdef double size
    cdef int64_t row, step, column, head, tail, cost, start, width = products.shape[1]
    with nogil:
        for row in range(products.shape[0]):
            tail = tails[row]
            begin(&query, test, tail, ALL if counts is None else counts[tail])
            start = 0 if counts is None else scattered(tail) % width
            for step in range(max(tail + 1 - first_head, 0) if counts is None else 0, width):
                column = start + step - (width if start + step >= width else 0)
                head = first_head + column
                size = squares[tail] + squares[head] - 2 * products[row, column]
                cost = reduced_at(&query, test, floors, &test.vertices[head], size)
                if cost < query.limit and head != tail:
                    accept(&query, head, cost)
            finish(&query, NULL)
            query.best.clear()
    return as_pairs(query.pairs)


include "box_tree.pxi"
