# cython: boundscheck=False, cdivision=True, initializedcheck=False
# distutils: language = c++
#
# The inner loop of the local search: exchanges along short alternating trails.
#
# A trail starts at an origin, and drops and takes edges in turn, depth first. Only the origin and
# the trail's head can be off their degree limits. `change` is what the trail has cost so far, with
# a penalty for each forbidden triangle or short cycle. As in Lin and Kernighan's method, a trail
# goes on only while it could still be accepted. Side rows add a *fine*, which counts at its end.

cimport cython
from libc.math cimport log
from libc.stdint cimport int64_t, uint64_t
from libcpp.algorithm cimport binary_search, sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

import numpy as np

cdef enum:
    NONE = -1


cdef struct Arc:
    int edge
    int head


cdef struct Vertex:
    int first  # of its arcs, and of its chosen arcs
    int degree
    int lower
    int upper
    int to_origin  # an edge that joins it to the origin
    int64_t mark


cdef struct Edge:
    double cost
    int tail
    int head
    bint chosen
    bint held  # it may not be flipped: it is fixed, or on the trail


ctypedef pair[int64_t, int64_t] Triple


cdef inline Triple triple(int64_t a, int64_t b, int64_t c) noexcept nogil:
    """The same in any order."""
    return Triple(min(a, b, c) << 32 | max(a, b, c), a + b + c)


@cython.final
cdef class Exchanges:
    cdef vector[Vertex] vertices
    cdef vector[Edge] edges
    cdef vector[Arc] arcs, chosen_arcs
    cdef vector[Triple] listed
    cdef const double[:] scales
    cdef bint forbids_all, keeps_size
    cdef uint64_t seed
    cdef int64_t last_mark, girth
    cdef vector[int] queue
    # The trail in hand. Its surplus is the edges that it has taken, less those that it has dropped.
    cdef int origin, surplus, tries_left, longest
    cdef double allowance, penalty, fine, credit
    # The side rows, with their entries by edge
    cdef const int64_t[::1] first_entries, rows, coefficients
    cdef int64_t[::1] row_surplus
    cdef const double[::1] multipliers, fines
    cdef bint has_rows

    def __init__(
        self,
        const int64_t[:, :] ends,
        const double[:] costs,
        const unsigned char[:] held,
        const int64_t[:] lower,
        const int64_t[:] upper,
        listed,
        int64_t girth,
        bint keeps_size,
        const double[:] scales,
        uint64_t seed,
    ):
        cdef int index
        cdef const int64_t[:] counts = np.bincount(np.ravel(ends), minlength=upper.shape[0])
        cdef int first = 0
        for index in range(upper.shape[0]):
            self.vertices.push_back(Vertex(first, 0, lower[index], upper[index], NONE, 0))
            first += counts[index]
        self.vertices.push_back(Vertex(first, 0, 0, 0, NONE, 0))
        for index in range(costs.shape[0]):
            self.edges.push_back(Edge(costs[index], ends[index, 0], ends[index, 1], 0, held[index]))
        self.list_arcs()
        self.girth, self.queue = girth, vector[int](upper.shape[0] if girth else 0)
        self.forbids_all, self.keeps_size, self.scales = listed is None, keeps_size, scales
        cdef const int64_t[:, :] rows = np.empty((0, 3), np.int64) if listed is None else listed
        for index in range(rows.shape[0]):
            self.listed.push_back(triple(rows[index, 0], rows[index, 1], rows[index, 2]))
        sort(self.listed.begin(), self.listed.end())
        self.seed = (2 * seed + 1) * 0x2545F4914F6CDD1DULL  # never 0, and well mixed

    cdef int list_arcs(self) except -1:
        """Each vertex's arcs, the cheapest first."""
        cdef vector[pair[double, int]] by_cost = vector[pair[double, int]](2 * self.edges.size())
        cdef vector[int] counts = vector[int](self.vertices.size())
        cdef int index, vertex, edge, head
        for edge in range(<int> self.edges.size()):
            for index in range(2):
                vertex = self.edges[edge].head if index else self.edges[edge].tail
                by_cost[self.vertices[vertex].first + counts[vertex]] = pair[double, int](
                    self.edges[edge].cost, edge
                )
                counts[vertex] += 1
        self.arcs.reserve(by_cost.size())
        for vertex in range(<int> self.vertices.size() - 1):
            index = self.vertices[vertex].first
            sort(by_cost.data() + index, by_cost.data() + index + counts[vertex])
            for index in range(index, index + counts[vertex]):
                edge = by_cost[index].second
                head = self.edges[edge].tail + self.edges[edge].head - vertex
                self.arcs.push_back(Arc(edge, head))
        self.chosen_arcs.resize(self.arcs.size())
        return 0

    def track_rows(self, matrix, surplus, multipliers, fines):
        by_edge = matrix.tocsc()
        self.first_entries, self.rows, self.coefficients = (
            part.astype(np.int64) for part in (by_edge.indptr, by_edge.indices, by_edge.data)
        )
        self.row_surplus, self.multipliers, self.fines = surplus, multipliers, fines
        self.has_rows = True

    def choose(self, const unsigned char[:] chosen):
        cdef int edge
        for edge in range(chosen.shape[0]):
            if self.edges[edge].chosen != chosen[edge]:
                self.flip(edge)

    def chosen(self):
        cdef size_t edge
        cdef unsigned char[::1] flags = np.empty(self.edges.size(), np.uint8)
        for edge in range(self.edges.size()):
            flags[edge] = self.edges[edge].chosen
        return np.asarray(flags).view(bool)

    def at_fault(self):
        cdef size_t edge
        cdef unsigned char[::1] flags = np.empty(self.edges.size(), np.uint8)
        for edge in range(self.edges.size()):
            flags[edge] = self.edges[edge].chosen and self.faults_on(edge) > 0
        return np.asarray(flags).view(bool)

    def sweep(
        self, const int64_t[:] origins, double temperature, double penalty, int longest, int tries
    ):
        cdef int index
        cdef double scale
        with nogil:
            for index in range(origins.shape[0]):
                self.origin, self.surplus = origins[index], 0
                self.longest, self.tries_left = longest, tries
                scale = self.scales[self.origin]
                # The Metropolis rule, with a little more so that ties are accepted.
                self.allowance = scale * (1e-9 - temperature * log((self.random() + 1) / 2.0**32))
                self.penalty = scale * penalty
                self.exchange_at_origin()

    cdef void exchange_at_origin(self) noexcept nogil:
        cdef Vertex* origin = &self.vertices[self.origin]
        cdef int place
        self.fine = self.credit = 0
        for place in range(origin[1].first - 1, origin.first - 1, -1):  # the cheapest last
            self.vertices[self.arcs[place].head].to_origin = self.arcs[place].edge
            self.credit = max(self.credit, -self.fine_for(self.arcs[place].edge, False))
        self.allowance += self.credit  # The trail may cost what its first edge could save.
        if origin.degree < origin.upper and self.below(2):
            self.take_at(self.origin, 0, 0)
        else:
            self.drop_at(self.origin, 0, 0)
        for place in range(origin.first, origin[1].first):
            self.vertices[self.arcs[place].head].to_origin = NONE

    cdef bint drop_at(self, int vertex, double change, int length) noexcept nogil:
        """Go on by dropping an edge. True if that ends in an exchange, which then stays."""
        cdef Arc* arcs = &self.chosen_arcs[self.vertices[vertex].first]
        cdef int count = self.vertices[vertex].degree, place = self.below(count)
        cdef double relieved
        cdef Arc arc
        for _ in range(count):
            place = place + 1 if place + 1 < count else 0
            arc = arcs[place]
            if self.edges[arc.edge].held:
                continue
            relieved = change - self.penalty * self.faults_on(arc.edge)
            self.tries_left -= 1
            if relieved < self.allowance:
                if self.follow(arc, relieved - self.edges[arc.edge].cost, length):
                    return True
                # Flipping it twice has moved the arc to the end.
                arcs[place], arcs[count - 1] = arcs[count - 1], arcs[place]
            if self.tries_left <= 0:
                break
        return False

    cdef bint take_at(self, int vertex, double change, int length) noexcept nogil:
        """The same by taking an edge: first one that closes the trail, then any."""
        cdef Arc* arcs = &self.arcs[self.vertices[vertex].first]
        cdef int closing = self.vertices[vertex].to_origin, count = 0, place
        cdef int degree = self.vertices[vertex + 1].first - self.vertices[vertex].first
        if closing != NONE and self.try_taking(Arc(closing, self.origin), change, self.longest):
            return True
        if length + 2 >= self.longest:
            return False
        while count < degree and change + self.edges[arcs[count].edge].cost < self.allowance:
            count += 1
        place = self.below(count)
        for _ in range(count):
            place = place + 1 if place + 1 < count else 0
            if self.try_taking(arcs[place], change, length):
                return True
            if self.tries_left <= 0:
                break
        return False

    cdef inline bint try_taking(self, Arc arc, double change, int length) noexcept nogil:
        cdef Edge* edge = &self.edges[arc.edge]
        if edge.chosen or edge.held or change + edge.cost >= self.allowance:
            return False
        self.tries_left -= 1
        change += edge.cost + self.penalty * self.faults_on(arc.edge)
        # The next drop can open one triangle again.
        return change - self.penalty < self.allowance and self.follow(arc, change, length)

    cdef bint follow(self, Arc arc, double change, int length) noexcept nogil:
        """Flip an edge, and end the trail at its head or go on from there. If neither, undo it."""
        cdef Edge* edge = &self.edges[arc.edge]
        cdef bint found
        self.flip(arc.edge)
        found = (
            change + self.fine + self.credit < self.allowance
            and self.is_within_limits(arc.head)
            and self.is_within_limits(self.origin)
            and not (self.keeps_size and self.surplus)
        )
        if not found and length + 1 < self.longest:
            edge.held = True
            if edge.chosen:
                found = self.drop_at(arc.head, change, length + 1)
            else:
                found = self.take_at(arc.head, change, length + 1)
            edge.held = False
        if not found:
            self.flip(arc.edge)
        return found

    cdef inline bint is_within_limits(self, int index) noexcept nogil:
        cdef Vertex* vertex = &self.vertices[index]
        return vertex.lower <= vertex.degree <= vertex.upper

    cdef inline void flip(self, int index) noexcept nogil:
        cdef Edge* edge = &self.edges[index]
        self.fine += self.fine_for(index, True)
        edge.chosen = not edge.chosen
        self.surplus += 1 if edge.chosen else -1
        self.flip_arc(&self.vertices[edge.tail], Arc(index, edge.head), edge.chosen)
        self.flip_arc(&self.vertices[edge.head], Arc(index, edge.tail), edge.chosen)

    cdef inline double fine_for(self, int index, bint flips) noexcept nogil:
        """What flipping an edge adds to the fine. If it ``flips``, the rows are told."""
        cdef int64_t entry, row, old, new, sign = -1 if self.edges[index].chosen else 1
        cdef double fine = 0
        if not self.has_rows:
            return 0
        for entry in range(self.first_entries[index], self.first_entries[index + 1]):
            row = self.rows[entry]
            old = self.row_surplus[row]
            new = old + sign * self.coefficients[entry]
            fine += self.multipliers[row] * (new - old)
            fine += self.fines[row] * (min(old, 0) - min(new, 0))
            if flips:
                self.row_surplus[row] = new
        return fine

    cdef inline void flip_arc(self, Vertex* tail, Arc arc, bint chosen) noexcept nogil:
        cdef Arc* arcs = &self.chosen_arcs[tail.first]
        cdef int place = 0
        if chosen:
            arcs[tail.degree] = arc
            tail.degree += 1
            return
        while arcs[place].edge != arc.edge:
            place += 1
        tail.degree -= 1
        arcs[place] = arcs[tail.degree]

    cdef inline int faults_on(self, int index) noexcept nogil:
        return self.triangles_on(index) + (self.girth > 0 and self.closes_short_cycle(index))

    cdef bint closes_short_cycle(self, int index) noexcept nogil:
        """By breadth-first search from an edge's tail, over the other chosen edges."""
        cdef int start = 0, stop = 1, end = 1, length = 2, place, other
        cdef Vertex* vertex
        cdef Arc arc
        self.last_mark += 1
        self.queue[0] = self.edges[index].tail
        self.vertices[self.queue[0]].mark = self.last_mark
        while length < self.girth and start < stop:
            for place in range(start, stop):
                vertex = &self.vertices[self.queue[place]]
                for other in range(vertex.first, vertex.first + vertex.degree):
                    arc = self.chosen_arcs[other]
                    if arc.edge != index and self.vertices[arc.head].mark != self.last_mark:
                        if arc.head == self.edges[index].head:
                            return True
                        self.vertices[arc.head].mark, self.queue[end] = self.last_mark, arc.head
                        end += 1
            start, stop, length = stop, end, length + 1
        return False

    cdef int triangles_on(self, int index) noexcept nogil:
        """The forbidden triangles that an edge makes with two chosen ones."""
        cdef Edge* edge = &self.edges[index]
        cdef Vertex* tail = &self.vertices[edge.tail]
        cdef Vertex* head = &self.vertices[edge.head]
        cdef Arc* left = &self.chosen_arcs[tail.first]
        cdef Arc* right = &self.chosen_arcs[head.first]
        cdef int one, other, corner, count = 0
        if tail == head:
            return 0
        self.last_mark += 1
        for one in range(tail.degree):
            self.vertices[left[one].head].mark = self.last_mark
        tail.mark = head.mark = 0
        for other in range(head.degree):
            corner = right[other].head
            if self.vertices[corner].mark == self.last_mark:
                for one in range(tail.degree):
                    if left[one].head == corner:
                        count += self.forbids(index, left[one].edge, right[other].edge)
        return count

    cdef inline bint forbids(self, int a, int b, int c) noexcept nogil:
        return self.forbids_all or binary_search(
            self.listed.begin(), self.listed.end(), triple(a, b, c)
        )

    cdef inline uint64_t random(self) noexcept nogil:
        """32 bits from Marsaglia's xorshift, the same on every platform."""
        self.seed ^= self.seed << 13
        self.seed ^= self.seed >> 7
        self.seed ^= self.seed << 17
        return self.seed >> 32

    cdef inline int below(self, int count) noexcept nogil:
        return (self.random() * count) >> 32
