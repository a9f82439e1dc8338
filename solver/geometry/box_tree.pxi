# A tree of boxes, in which all partners within a box can be ruled out at once.
#
# The plain bound sets the box's least cost against its largest reach. Where edges are long, both
# vary widely across the box, but nearly in step. So each box can also get a *plane* that lies above
# its reaches, and the bound is then the least of a line under the costs less that plane.

cdef enum:
    FITTED_POINTS = 32  # of a box, to find the slope of its plane


cdef struct Box:
    const double* low
    const double* high


@cython.final
cdef class BoxTree:
    cdef CostTest test
    cdef Floors floors
    cdef const int64_t[::1] order
    cdef const double[:, ::1] points
    cdef const double[:, :, ::1] corners
    cdef vector[Group] groups, members  # for each node, and for each point in order
    cdef vector[double] slopes, heights  # of the planes; the height is at the lower corner
    cdef int64_t count, leaves, dimensions, leaf_size

    def __init__(self, CostTest test, Floors floors, boxes, leaf_size, bint with_planes):
        cdef int64_t rank, node
        self.test, self.floors = test, floors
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
            if with_planes and floors.norm != 0:
                self.slopes.assign(2 * self.leaves * self.dimensions, 0)
                self.heights.resize(2 * self.leaves)
                self.fit_planes(1, 0, self.leaves * self.leaf_size)

    cdef void fit_planes(self, int64_t node, int64_t start, int64_t size) noexcept nogil:
        """Any slope is correct. It is the parent's, mended by least squares an axis at a time."""
        cdef int64_t axis, rank, stop = min(start + size, self.count)
        cdef double* slope = &self.slopes[node * self.dimensions]
        if start >= stop:
            return
        memcpy(slope, &self.slopes[node // 2 * self.dimensions], 8 * self.dimensions)
        for axis in range((2 if node > 1 else 8) * self.dimensions):
            slope[axis % self.dimensions] += self.trend(node, axis % self.dimensions, start, stop)
        self.heights[node] = self.excess(node, start)
        for rank in range(start, stop):
            self.heights[node] = max(self.heights[node], self.excess(node, rank))
        if node < self.leaves:
            self.fit_planes(2 * node, start, size // 2)
            self.fit_planes(2 * node + 1, start + size // 2, size // 2)

    cdef inline double excess(self, int64_t node, int64_t rank) noexcept nogil:
        """A point's reach less what the plane rises on the way to it."""
        cdef const double* slope = &self.slopes[node * self.dimensions]
        cdef double value = self.members[rank].reach
        cdef int64_t axis
        for axis in range(self.dimensions):
            value -= slope[axis] * (self.points[rank, axis] - self.corners[node, 0, axis])
        return value

    cdef double trend(self, int64_t node, int64_t axis, int64_t rank, int64_t stop) noexcept nogil:
        """By how much the excess rises along an axis."""
        cdef int64_t stride = 1 + (stop - rank) // FITTED_POINTS
        cdef double x, y, count = 0, xs = 0, ys = 0, squares = 0, products = 0
        while rank < stop:
            x, y = self.points[rank, axis] - self.corners[node, 0, axis], self.excess(node, rank)
            xs, ys, squares, products = xs + x, ys + y, squares + x * x, products + x * y
            count, rank = count + 1, rank + stride
        x = squares - xs * xs / count
        return (products - xs * ys / count) / x if x > 1e-6 * squares + 1e-200 else 0

    cdef inline Box box(self, int64_t node) noexcept nogil:
        return Box(&self.corners[node, 0, 0], &self.corners[node, 1, 0])

    cdef inline double size_between(self, Box one, Box other, bint farthest) noexcept nogil:
        cdef double gap, size = 0
        cdef int64_t axis
        for axis in range(self.dimensions):
            if farthest:
                gap = max(other.high[axis] - one.low[axis], one.high[axis] - other.low[axis])
            else:
                gap = max(other.low[axis] - one.high[axis], one.low[axis] - other.high[axis], 0.0)
            if self.floors.norm == 2:
                size += gap * gap
            else:
                size = size + gap if self.floors.norm == 1 else max(size, gap)
        return size

    cdef inline int64_t bound(self, Query* query, const double* x, int64_t node) noexcept nogil:
        """A floor under the reduced costs between a point and a box."""
        cdef Group* group = &self.groups[node]
        cdef double size = self.size_between(Box(x, x), self.box(node), self.floors.farthest)
        if group.high < 0 or self.floors.reaches(size, query.limit + query.own.reach + group.reach):
            return query.limit
        cdef int64_t cost = self.floors.at(size)
        cdef int64_t reduced = self.test.reduced(&query.own, group, cost, query.limit)
        if reduced >= query.limit or self.heights.empty():
            return reduced
        cdef double least = self.least_over_plane(x, node, size)
        if not least > cost - group.reach:
            return reduced
        return reduced + max(<int64_t> floor(least) + group.reach - cost, 0)

    cdef double least_over_plane(
        self, const double* point, int64_t node, double size
    ) noexcept nogil:
        """A floor under cost less reach in a box, or NaN. The axes can be taken one by one."""
        cdef Box box = self.box(node)
        cdef const double* slope = &self.slopes[node * self.dimensions]
        cdef double other = self.size_between(Box(point, point), box, not self.floors.farthest)
        cdef double x, width, at, least, magnitude
        cdef int64_t axis
        cdef Line line
        if not self.floors.line_under(min(size, other), max(size, other), &line):
            return NAN
        least = line.base - self.heights[node]
        magnitude = fabs(line.base) + fabs(self.heights[node]) + fabs(line.slope) * max(size, other)
        for axis in range(self.dimensions):
            x, width = point[axis] - box.low[axis], box.high[axis] - box.low[axis]
            magnitude += fabs(slope[axis]) * width
            if self.floors.farthest:  # Concave, so it is least at an end.
                at = 0
            elif self.floors.norm == 2:
                at = x + slope[axis] / (2 * line.slope)
            else:
                at = x if fabs(slope[axis]) <= line.slope else 0
            at = min(max(at, 0.0), width)
            least += min(
                line.slope * self.term(x - at) - slope[axis] * at,
                line.slope * self.term(x - width) - slope[axis] * width,
            )
        return least - 8 * self.floors.error * magnitude

    cdef inline double term(self, double gap) noexcept nogil:
        return gap * gap if self.floors.norm == 2 else fabs(gap)

    def sift(self, boxes, int64_t start, int64_t stop, int64_t work, const int64_t[:] counts):
        cdef const int64_t[::1] tails = boxes.order
        cdef const double[:, ::1] points = boxes.points
        cdef bint only_later = counts is None and &tails[0] == &self.order[0]
        cdef int64_t keep, size = self.leaves * self.leaf_size
        cdef Query query
        query.work = 0
        with nogil:
            while start < stop and query.work < work:
                if only_later and self.heights.empty():
                    self.sift_leaf(&query, start, 1, 0, size)
                    start += self.leaf_size
                    continue
                keep = ALL if counts is None else counts[tails[start]]
                if keep != 0:
                    begin(&query, self.test, tails[start], keep)
                    self.lower_limit(&query, &points[start, 0])
                    self.visit(&query, &points[start, 0], 1, 0, size, (start + 1) * only_later)
                    finish(&query, &self.order[0])
                start += 1
        return as_pairs(query.pairs), start

    cdef int sift_leaf(
        self, Query* query, int64_t first, int64_t node, int64_t start, int64_t size
    ) except -1 nogil:
        """The points of the leaf at ``first`` go down together, as their plain bounds are alike."""
        cdef int64_t rank, own = self.leaves + first // self.leaf_size, margin = self.test.margin
        if start + size <= first or start >= self.count:
            return 0
        cdef double gap = self.size_between(self.box(own), self.box(node), self.floors.farthest)
        cdef int64_t cost = self.floors.at(gap)
        if self.test.reduced(&self.groups[own], &self.groups[node], cost, margin) >= margin:
            return 0
        query.work += 2
        if node < self.leaves:
            self.sift_leaf(query, first, 2 * node, start, size // 2)
            return self.sift_leaf(query, first, 2 * node + 1, start + size // 2, size // 2)
        for rank in range(first, min(first + size, self.count)):
            begin(query, self.test, self.order[rank], ALL)
            if self.bound(query, &self.points[rank, 0], node) < margin:
                self.visit(query, &self.points[rank, 0], node, start, size, rank + 1)
                finish(query, &self.order[0])
        return 0

    cdef void lower_limit(self, Query* query, const double* x) noexcept nogil:
        """The previous point lies close by, so its best partners are good enough to beat."""
        cdef int64_t rank, worst = -(<int64_t> 1 << 62), count = 0
        cdef size_t index
        for index in range(query.best.size()):
            rank = query.best[index].second
            if self.order[rank] != query.vertex:
                worst, count = max(worst, self.reduced(query, x, rank)), count + 1
        if 0 < query.keep <= count:
            query.limit = min(query.limit, worst + 1)
        query.best.clear()

    cdef inline int64_t reduced(self, Query* query, const double* x, int64_t rank) noexcept nogil:
        cdef const double* y = &self.points[rank, 0]
        cdef double size = self.size_between(Box(x, x), Box(y, y), True)
        return reduced_at(query, self.test, self.floors, &self.members[rank], size)

    cdef int visit(
        self, Query* query, const double* x, int64_t node, int64_t start, int64_t size, int first
    ) except -1 nogil:
        """Look for partners from the rank ``first`` on, in the box of these ranks."""
        cdef int64_t rank, cost, side, half = size // 2
        cdef int64_t[2] bounds
        query.work += 2
        if node >= self.leaves:
            for rank in range(max(start, first), min(start + size, self.count)):
                cost = self.reduced(query, x, rank)
                if cost < query.limit and self.order[rank] != query.vertex:
                    accept(query, rank, cost)
            return 0
        bounds[0] = self.bound(query, x, 2 * node) if start + half > first else query.limit
        bounds[1] = self.bound(query, x, 2 * node + 1)
        side = bounds[1] < bounds[0]
        if bounds[1] == bounds[0]:
            side = scattered(query.vertex * self.leaves + node) & 1
        for _ in range(2):
            if bounds[side] < query.limit:
                self.visit(query, x, 2 * node + side, start + side * half, half, first)
            side ^= 1
        return 0
