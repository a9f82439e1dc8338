# The engine as Python sees it. The including module defines Value, the type of costs and duals.

cimport cython
from libc.stdint cimport int64_t
from libc.stdlib cimport abs
from libcpp.algorithm cimport max_element, nth_element
from libcpp.memory cimport unique_ptr
from libcpp.vector cimport vector

import numpy as np

cdef extern from "intrinsics.h":
    int bit_length(Value value) noexcept nogil
    void prefetch(const void* address) noexcept nogil
    ctypedef struct Half:
        int slot  # where it stands in its boundary
        int sign
    cdef cppclass HugePages[T]:
        pass

cdef Value NEVER = (<Value> 1) << (8 * sizeof(Value) - 2)
cdef Value LOCKED = -NEVER  # when an edge is due that keeps its state: no event can come earlier
cdef Value LATEST = NEVER >> 4  # sums of a dozen duals of this size still fit

cdef enum:
    SORTED_TO = 128  # vertices. A finer sort of the edges would miss the cache at each one.

include "algorithm/queue.pxi"
include "algorithm/state.pxi"
include "algorithm/duals.pxi"
include "algorithm/scan.pxi"
include "algorithm/outlets.pxi"
include "algorithm/trees.pxi"
include "algorithm/augment.pxi"
include "algorithm/shrink.pxi"
include "algorithm/expand.pxi"
include "algorithm/sink.pxi"
include "algorithm/search.pxi"
include "algorithm/warm_start.pxi"
include "algorithm/first_duals.pxi"
include "algorithm/passes.pxi"
include "algorithm/readout.pxi"


cdef class Engine:
    cdef State state
    cdef unique_ptr[PotentialGuess] guess  # only while first potentials are being guessed
    cdef vector[int] stems  # of each piece, while the cycles are up to date; else empty
    cdef bint searching, is_local, is_suggested
    cdef int known_vertices, known_edges
    cdef size_t indexed  # the vertices and edges that the arcs were last made for

    def __cinit__(self):
        self.state.now = self.state.roots = self.state.last_mark = self.state.work = 0
        self.state.direction = self.state.missing = 0
        self.state.sink, self.state.sink_degree = NONE, FREE
        self.state.queue.wave = 0
        self.state.boundaries.resize(1)
        reset(&self.state.queue)

    def copy(self):
        cdef Engine twin = Engine()
        self._stop()
        self.state.batch.clear()
        twin.state = self.state
        twin.is_local, twin.indexed = self.is_local, self.indexed
        twin.known_vertices, twin.known_edges = self.known_vertices, self.known_edges
        return twin

    @property
    def work(self):
        return self.state.work

    @property
    def roots(self):
        return self.state.roots if self.searching and is_last_pass(&self.state) else NONE

    def expect_locality(self):
        self.is_local = True

    def suggest(self, const int64_t[:] potentials):
        cdef int vertex
        self.is_suggested = True
        for vertex in range(potentials.shape[0]):
            self.state.duals[vertex].potential = potentials[vertex] & -2

    def add_vertices(self, const int64_t[:] degrees):
        cdef State* s = &self.state
        cdef int first = s.vertices.size(), vertex, piece
        self._stop()
        if degrees.shape[0] > first:
            reserve_vertices(s, (first + degrees.shape[0]) * 5 // 4)
        for vertex in range(first, first + degrees.shape[0]):
            piece = new_piece(s, vertex, 1)
            s.vertices.push_back(Vertex(degrees[vertex - first], piece, NONE, 0))
            s.duals.push_back(VertexDuals(0, 0, 0, vertex, 0))
            s.nodes.push_back(Node(piece, NONE, NONE, 0, NONE, NONE, NONE, NONE, 0, -1, 0))
        return first

    def allow_shortfall(self, const int64_t[:] capacities, total=None):
        cdef State* s = &self.state
        cdef int vertex, edge
        s.sink = self.add_vertices(np.zeros(1, np.int64))
        s.sink_degree = FREE if total is None else total
        cdef int first = self._make_room(s.sink)
        for vertex in range(s.sink):
            edge = first + vertex
            s.edges[edge] = new_edge(vertex, s.sink, 0)
            s.edges[edge].due = NEVER if capacities[vertex] else LOCKED
            if capacities[vertex] > 0:
                s.vertices[vertex].outlet = 2 * edge
                s.vertices[vertex].capacity = capacities[vertex]

    def add_edges(self, const int64_t[:, :] ends, const int64_t[:] costs):
        cdef State* s = &self.state
        cdef int index
        self._stop()
        if s.pieces.size() > s.vertices.size() + s.unused_pieces.size():  # there are blossoms
            for index in range(ends.shape[0]):
                dissolve_around(s, ends[index, 0])
                dissolve_around(s, ends[index, 1])
        cdef int first = self._make_room(ends.shape[0])
        for index in range(ends.shape[0]):
            s.edges[first + index] = new_edge(ends[index, 0], ends[index, 1], costs[index])
        return first

    @cython.boundscheck(False)
    def add_first_edges(
        self, const int64_t[:, :] ends, const int64_t[:] costs, const int64_t[:] ids, numbering
    ):
        cdef const int[::1] numbers = numbering.astype(np.intc)
        cdef int first = self._make_room(ends.shape[0]), index, tail, head, place
        cdef int[::1] starts = np.zeros(numbers.shape[0] // SORTED_TO + 2, np.intc)
        cdef int64_t[::1] sorted_ids = np.full(first + ends.shape[0], -1)
        with nogil:
            starts[0] = first
            for index in range(ends.shape[0]):
                starts[min(numbers[ends[index, 0]], numbers[ends[index, 1]]) // SORTED_TO + 1] += 1
            for index in range(starts.shape[0] - 1):
                starts[index + 1] += starts[index]
            for index in range(ends.shape[0]):
                tail, head = numbers[ends[index, 0]], numbers[ends[index, 1]]
                place = starts[min(tail, head) // SORTED_TO]
                starts[min(tail, head) // SORTED_TO] += 1
                self.state.edges[place] = new_edge(tail, head, costs[index])
                sorted_ids[place] = ids[index]
        return np.asarray(sorted_ids)

    def add_degrees(self, const int64_t[:] vertices, const int64_t[:] changes):
        cdef int index
        self._stop()
        for index in range(vertices.shape[0]):
            dissolve_around(&self.state, vertices[index])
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
            if self.state.matched[edges[index]] != matched:
                flip(&self.state, edges[index])
            self.state.edges[edges[index]].due = LOCKED

    def run(self, int64_t work):
        cdef int outcome
        self.stems.clear()
        with nogil:
            self.searching = self.searching or self._prepare(work)
            outcome = search(&self.state, work) if self.searching else PAUSED
        if outcome == OVERFLOWED:
            raise OverflowError(f"the duals have outgrown {8 * sizeof(Value)} bits")
        return {PAUSED: "paused", OPTIMAL: "optimal", STALLED: "infeasible"}[outcome]

    def matched(self):
        cdef State* s = &self.state
        self._set_cycles()
        return np.frombuffer(bytearray(s.matched.data()[:s.matched.size()]), bool)

    def potentials(self):
        cdef vector[Value] potentials
        cdef int vertex
        potentials.resize(self.state.vertices.size())
        for vertex in range(<int> potentials.size()):
            potentials[vertex] = potential(&self.state, vertex)
        return exact_array(potentials)

    def blossoms(self):
        cdef Cuts cuts
        with nogil:
            self._set_cycles()
            list_cuts(&self.state, self.stems, &cuts)
        order, ranges = exact_array(cuts.order), exact_array(cuts.ranges).reshape(-1, 2)
        return order, ranges, exact_array(cuts.multipliers), exact_array(cuts.stems)

    cdef int _make_room(self, int count) except -1:
        """For so many more edges, which the caller fills in. Returns the number of the first."""
        cdef State* s = &self.state
        cdef int first = s.edges.size()
        if count > first:  # with room for the gadgets to come
            s.edges.reserve((first + count) * 5 // 4)
        s.edges.resize(first + count)
        s.matched.resize(first + count, False)
        return first

    cdef int _set_cycles(self) except -1 nogil:
        return set_all_cycles(&self.state, self.stems) if self.stems.empty() else 0

    cdef int _stop(self) except -1:
        self.guess.reset()
        self.stems.clear()
        if self.searching:
            self.searching = False
            stop_search(&self.state)
        return 0

    cdef int _prepare(self, int64_t work) except -1 nogil:
        """Work towards valid duals for all that has changed. Returns whether the search begins."""
        cdef State* s = &self.state
        cdef int count = s.vertices.size()
        cdef PotentialGuess* guess = self.guess.get()
        if guess == NULL:
            self.guess.reset(guess := new PotentialGuess())
            guess.sweeps, guess.is_over = 0, False
            guess.is_suggested = self.is_suggested and self.known_vertices == 0
            guess.most_sweeps = LOCAL_SWEEPS if self.is_local else SWEEPS
        while not guess.is_over:
            guess.is_over = guess_potentials(s, self.known_vertices, self.known_edges, guess)
            work -= guess.arcs.size()
            if work <= 0:
                return False
        guess.arcs.clear()
        guess.arcs.shrink_to_fit()
        if self.indexed != count + s.edges.size():
            index_halves(s)
            self.indexed = count + s.edges.size()
            if <int64_t> s.arcs.size() > work:
                return False
        self.guess.reset()
        restore_slacks(s, self.known_edges)
        settle_ties(s, self.known_edges)
        begin_search(s, self.is_local and self.known_vertices == 0)  # Later ones gain nothing.
        self.known_vertices, self.known_edges = count, s.edges.size()
        return True
