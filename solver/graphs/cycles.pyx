# cython: boundscheck=False, cdivision=True, initializedcheck=False
# distutils: language = c++
"""Find short cycles by breadth-first search. cycles.pyi has the interface."""

cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

import numpy as np


@cython.final
cdef class _Paths:
    """A graph that grows by edges. Arc 2e + i of edge e leads to its end i."""

    cdef const int64_t[:, :] ends
    cdef vector[int] first_arc, next_arc, arrival, length, seen_for, queue

    def __init__(self, ends):
        self.ends, count = ends, ends.max(initial=0) + 1
        self.first_arc = self.arrival = self.length = self.seen_for = vector[int](count, -1)
        self.next_arc.resize(ends.size)

    cdef void add(self, int edge) noexcept:
        cdef int arc
        for arc in range(2 * edge, 2 * edge + 2):
            self.next_arc[arc] = self.first_arc[self.head(arc ^ 1)]
            self.first_arc[self.head(arc ^ 1)] = arc

    cdef inline int head(self, int arc) noexcept:
        return self.ends[arc >> 1, arc & 1]

    cdef bint closes(self, int edge, int64_t girth) except -1:
        """Whether other edges lead from its first end to its second, in a short cycle."""
        cdef int vertex = self.ends[edge, 0], goal = self.ends[edge, 1], arc, head
        cdef size_t place = 0
        self.queue.assign(1, vertex)
        self.seen_for[vertex], self.length[vertex] = edge, 1
        while place < self.queue.size() and self.seen_for[goal] != edge:
            vertex, place = self.queue[place], place + 1
            arc = self.first_arc[vertex] if self.length[vertex] + 1 < girth else -1
            while arc >= 0:
                head = self.head(arc)
                if arc >> 1 != edge and self.seen_for[head] != edge:
                    self.seen_for[head], self.arrival[head] = edge, arc
                    self.length[head] = self.length[vertex] + 1
                    self.queue.push_back(head)
                arc = self.next_arc[arc]
        return self.seen_for[goal] == edge


def closing_cycles(ends, int64_t girth):
    cdef _Paths paths = _Paths(ends)
    cdef int64_t[::1] parents = np.arange(paths.first_arc.size())
    cdef int edge, one, other, vertex
    edges, sizes = [], []
    for edge in range(len(ends)):
        one, other = _root(parents, paths.ends[edge, 0]), _root(parents, paths.ends[edge, 1])
        if one != other or not paths.closes(edge, girth):
            parents[one] = other
            paths.add(edge)
            continue
        vertex = paths.ends[edge, 1]
        edges.append(edge)
        sizes.append(paths.length[vertex])
        while paths.length[vertex] > 1:
            edges.append(paths.arrival[vertex] >> 1)
            vertex = paths.head(paths.arrival[vertex] ^ 1)
    return np.array(edges, np.int64), np.array(sizes, np.int64)


cdef int _root(int64_t[::1] parents, int vertex) noexcept:
    while parents[vertex] != vertex:
        parents[vertex] = parents[parents[vertex]]
        vertex = parents[vertex]
    return vertex


def lie_on_cycles(ends, int64_t girth, int count):
    cdef _Paths paths = _Paths(ends)
    cdef int edge
    for edge in range(len(ends)):
        paths.add(edge)
    return np.array([paths.closes(edge, girth) for edge in range(count)], bool)
