# distutils: language = c++
"""A weighted blossom algorithm that works on b-factors directly. blossom.pyi has the interface.

    minimise   sum of cost(e) x(e),  0 <= x <= 1,  x(edges at v) = b(v),  and for each cut (S, F)
               with b(S) + |F| odd:  x(edges leaving S outside F) + (1 - x)(F) >= 1

    maximise   sum of b(v) potential(v) + sum of (1 - |F|) multiplier(S, F)
               + sum of min(0, reduced cost(e)),  multipliers >= 0

Vertices and edges are never copied, so memory is linear in the edges whatever b is.
"""

from cython.operator cimport dereference
from libc.stdint cimport int64_t
from libc.stdlib cimport abs
from libcpp.algorithm cimport max_element, nth_element
from libcpp.vector cimport vector

import numpy as np

cdef extern from *:
    """
    #ifdef _MSC_VER
    #include <intrin.h>
    static inline int bit_length(int64_t value) {
        unsigned long top;
        return _BitScanReverse64(&top, value) ? top + 1 : 0;
    }
    #else
    static inline int bit_length(int64_t value) { return value ? 64 - __builtin_clzll(value) : 0; }
    #endif
    """
    int bit_length(int64_t value) noexcept nogil

ctypedef int64_t Value

cdef Value NEVER = 0x7FFFFFFFFFFFFFFF
cdef Value LATEST = 1 << 58  # sums of a dozen duals of this size still fit

include "queue.pxi"
include "state.pxi"
include "duals.pxi"
include "trees.pxi"
include "augment.pxi"
include "shrink.pxi"
include "expand.pxi"
include "search.pxi"
include "warm_start.pxi"
include "readout.pxi"

SWEEPS = 4


cdef class Engine:
    cdef State state
    cdef bint searching
    cdef int known_vertices, known_edges

    def __cinit__(self):
        self.state.now = self.state.roots = self.state.last_mark = self.state.work = 0
        self.state.sink = NONE
        reset(&self.state.queue)

    def copy(self):
        cdef Engine twin = Engine()
        self._stop()
        twin.state = self.state
        twin.known_vertices, twin.known_edges = self.known_vertices, self.known_edges
        return twin

    @property
    def work(self):
        return self.state.work

    def add_vertices(self, const int64_t[:] degrees):
        cdef State* s = &self.state
        cdef int first = s.vertices.size(), vertex, piece
        self._stop()
        for vertex in range(first, first + degrees.shape[0]):
            piece = new_piece(s, vertex, 1)
            s.vertices.push_back(Vertex(degrees[vertex - first], piece, NONE))
            s.levels.push_back(Level(0, 0, 0, vertex, 0))
            s.nodes.push_back(Node(piece, NONE, NONE, NONE, NONE, NONE, NONE, 0))
        s.boundaries.resize(s.vertices.size())
        return first

    def allow_shortfall(self):
        cdef State* s = &self.state
        cdef int vertex
        s.sink = self.add_vertices(np.zeros(1, np.int64))
        for vertex in range(s.sink):
            s.vertices[vertex].outlet = 2 * self._append_edge(vertex, s.sink, 0)

    def add_edges(self, const int64_t[:, :] ends, const int64_t[:] costs):
        cdef State* s = &self.state
        cdef int first = s.edges.size(), index
        self._stop()
        for index in range(ends.shape[0]):
            lay_bare(s, ends[index, 0])
            lay_bare(s, ends[index, 1])
        for index in range(ends.shape[0]):
            s.suspects.push_back(self._append_edge(ends[index, 0], ends[index, 1], costs[index]))
        return first

    def add_degrees(self, const int64_t[:] vertices, const int64_t[:] changes):
        cdef int index
        self._stop()
        for index in range(vertices.shape[0]):
            lay_bare(&self.state, vertices[index])
            self.state.vertices[vertices[index]].spare += changes[index]

    def set_costs(self, const int64_t[:] edges, const int64_t[:] costs):
        cdef int index
        self._stop()
        for index in range(edges.shape[0]):
            if self.state.edges[edges[index]].cost != costs[index]:
                release_edge(&self.state, edges[index])
                self.state.edges[edges[index]].cost = costs[index]

    def lock(self, const int64_t[:] edges, bint matched):
        cdef int index
        self._stop()
        for index in range(edges.shape[0]):
            release_edge(&self.state, edges[index])
            if self.state.edges[edges[index]].matched != matched:
                flip(&self.state, edges[index])
            self.state.edges[edges[index]].locked = True

    def run(self, int64_t work):
        cdef int outcome, sweeps = SWEEPS
        with nogil:
            if not self.searching:
                self._start(sweeps)
            outcome = search(&self.state, work)
        if outcome == OVERFLOWED:
            raise OverflowError("the duals have outgrown 64 bits")
        return {PAUSED: "paused", OPTIMAL: "optimal", STALLED: "infeasible"}[outcome]

    def matched(self):
        cdef State* s = &self.state
        cdef vector[int] stems
        cdef size_t index
        matched = np.empty(s.edges.size(), np.uint8)
        cdef unsigned char[:] view = matched
        with nogil:
            set_all_cycles(s, stems)
            for index in range(s.edges.size()):
                view[index] = s.edges[index].matched
        return matched.view(bool)

    def potentials(self):
        cdef int64_t[:] potentials = np.empty(self.state.vertices.size(), np.int64)
        cdef int vertex
        for vertex in range(potentials.shape[0]):
            potentials[vertex] = potential(&self.state, vertex)
        return np.asarray(potentials)

    def blossoms(self):
        cdef vector[int] stems, order
        cdef vector[Cut] cuts
        cdef size_t index
        with nogil:
            set_all_cycles(&self.state, stems)
            list_cuts(&self.state, stems, order, cuts)
        cdef int64_t[:] vertices = np.empty(order.size(), np.int64)
        cdef int64_t[:, :] table = np.empty((cuts.size(), 4), np.int64)
        for index in range(order.size()):
            vertices[index] = order[index]
        for index in range(cuts.size()):
            table[index, 0], table[index, 1] = cuts[index].start, cuts[index].stop
            table[index, 2], table[index, 3] = cuts[index].multiplier, cuts[index].stem >> 1
        columns = np.asarray(table)
        return np.asarray(vertices), columns[:, :2], columns[:, 2], columns[:, 3]

    cdef int _append_edge(self, int tail, int head, Value cost) except -1:
        cdef Edge edge
        edge.cost, edge.due = cost, NEVER
        edge.ends[0], edge.ends[1] = tail, head
        edge.signs[0] = edge.signs[1] = 1
        edge.matched = edge.locked = False
        self.state.edges.push_back(edge)
        return self.state.edges.size() - 1

    cdef int _stop(self) except -1:
        if self.searching:
            self.searching = False
            stop_search(&self.state)
        return 0

    cdef int _start(self, int sweeps) except -1 nogil:
        cdef State* s = &self.state
        cdef vector[Value] prices
        cdef int vertex, count = s.vertices.size()
        if self.known_edges < <int> s.edges.size() or self.known_vertices < count:
            index_halves(s)
        for _ in range(sweeps):
            for vertex in range(self.known_vertices, count):
                balance(s, vertex, prices)
        clear_suspects(s)
        settle_ties(s, self.known_edges)
        self.known_vertices, self.known_edges = count, s.edges.size()
        self.searching = True
        return start_search(s)
