# From the size of a pair of points to a floor under its cost, and from there to its reduced cost.

cdef enum:
    ALL = -1

cdef double TINY = 1e-300  # Beyond all that squares can lose by underflow.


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
        cdef Group* groups = self.vertices.data()
        cdef Py_ssize_t edge
        with nogil:
            for edge in range(costs.shape[0]):
                flags[edge] = self.margin > self.reduced(
                    groups + ends[edge, 0], groups + ends[edge, 1], costs[edge], self.margin
                )
        return np.asarray(flags).view(bool)

    cdef inline int64_t reduced(
        self, Group* one, Group* other, int64_t cost, int64_t limit
    ) noexcept nogil:
        """A floor for edges between two groups that cost this or more; rough from a limit on."""
        cost -= one.reach + other.reach
        if cost >= limit:
            return cost
        return cost + 2 * self.spanning(min(one.low, other.low), max(one.high, other.high))

    cdef inline int64_t spanning(self, int low, int high) noexcept nogil:
        """As ``Nesting.spanning``."""
        cdef double width = high - low
        cdef int64_t bits
        if low == high:
            return self.around[low]
        memcpy(&bits, &width, 8)
        cdef int level = (bits >> 52) - 1023
        return min(self.least[level, low], self.least[level, high - (1 << level)])


cdef struct Line:
    double base
    double slope


@cython.final
cdef class Floors:
    cdef double factor, offset, ceiling, per_weight, error, widening, length_per_cost, spare
    cdef int norm
    cdef bint has_root, is_arc, is_whole, farthest

    def __init__(self, growth, int64_t ceiling, double per_weight, int64_t dimensions):
        self.norm, self.has_root, self.is_arc = growth.norm, growth.has_root, growth.is_arc
        self.factor, self.offset, self.is_whole = growth.factor, growth.offset, growth.is_whole
        self.ceiling, self.per_weight, self.farthest = ceiling, per_weight, per_weight < 0
        self.error = (dimensions + 8) * 2.0**-52  # A sum in any order, and a few more operations.
        self.widening = 1 + self.error if self.farthest else 1 - self.error
        self.length_per_cost = (2 - self.widening) ** 4 / (per_weight * self.factor)
        self.spare = (-2 if self.farthest else 2) / self.factor

    cdef inline bint reaches(self, double size, double cost) noexcept nogil:
        """A quick test, which may miss it, of whether a pair of this size costs so much or more."""
        cdef double edge = cost * self.length_per_cost + self.spare
        edge *= fabs(edge) if self.has_root else 1
        if self.farthest:
            return size < edge and not self.is_arc
        return size > edge and cost <= self.ceiling * self.per_weight

    cdef inline double stretch(self, double chord) noexcept nogil:
        """A length over its chord, which grows with the chord."""
        if self.is_arc and chord > 0:
            chord = min(chord, 2.0)  # A box's corners lie off the sphere.
            return self.factor * 2 * asin(chord / 2) / chord
        return self.factor

    cdef inline double widened(self, double size) noexcept nogil:
        return max(size * self.widening + (TINY if self.farthest else -TINY), 0.0)

    cdef inline int64_t at(self, double size) noexcept nogil:
        """No pair of this size costs less. Nearly always it is the very cost, so ties drop out."""
        size = sqrt(self.widened(size)) if self.has_root else self.widened(size)
        cdef double weight = (self.stretch(size) * size + self.offset) * self.widening
        cdef double cost = <int64_t> min(weight, self.ceiling) * self.per_weight
        return <int64_t> cost - (<int64_t> cost > cost)

    cdef inline bint line_under(self, double least, double most, Line* line) noexcept nogil:
        """Under the costs of all sizes in a range. There is none where weights are capped."""
        cdef double low, high, stretch = self.factor
        line.base, line.slope = 0, 1
        if self.has_root:
            stretch = self.stretch(sqrt(self.widened(most if self.farthest else least)))
            low = sqrt(least)
            most = high = sqrt(most)
            # The root is concave: above its chord, and below its tangent in the middle.
            line.slope = 1 / (low + high)
            line.base = (low + high) / 4 if self.farthest else low * high * line.slope
        line.base *= stretch
        if not self.is_whole:
            line.base += self.offset - (0 if self.farthest else 1)
        line.base, line.slope = line.base * self.per_weight, line.slope * stretch * self.per_weight
        return most > 1e-140 and (self.farthest or stretch * most <= self.ceiling)
