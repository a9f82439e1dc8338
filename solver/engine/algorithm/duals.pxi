# Duals as functions of time, and the events that follow from them.
#
# A node's dual grows at its rate. That lowers the slack of an outer node's halves that do not
# deviate, and of an inner node's halves that do: those are *eligible*. It raises the others'.
# An edge is queued no later than it becomes tight, so it is looked at again only when its slack
# starts to fall faster. An event that comes too early is queued anew.

cdef inline Value growth(State* s, int node) noexcept nogil:
    return s.duals[node].growth + s.duals[node].rate * s.now


cdef inline void set_rate(State* s, int node, int rate) noexcept nogil:
    s.duals[node].growth += (s.duals[node].rate - rate) * s.now
    s.duals[node].rate = rate


cdef inline Value multiplier(State* s, int node) noexcept nogil:
    return growth(s, node) - s.pieces[s.nodes[node].piece].start


cdef inline Value load(State* s, int vertex, int sign) noexcept nogil:
    """What the duals take off the cost of an edge that leaves the vertex's node with this sign."""
    cdef VertexDuals* own = &s.duals[vertex]
    return own.potential + sign * (own.offset + growth(s, own.node))


cdef inline Value slack(State* s, Edge* edge) noexcept nogil:
    """The cost of flipping an edge that is in no blossom."""
    cdef Value reduced = edge.cost - load(s, edge.ends[0], edge.signs[0])
    reduced -= load(s, edge.ends[1], edge.signs[1])
    return -reduced if edge.matched else reduced


cdef inline int pull(State* s, Edge* edge, int side) noexcept nogil:
    """How fast one end lowers the edge's slack: 1 where it is eligible."""
    cdef int rate = edge.signs[side] * s.duals[s.duals[edge.ends[side]].node].rate
    return -rate if edge.matched else rate


cdef inline int schedule(State* s, int index) except -1 nogil:
    """Queue an edge that is in no blossom, if its slack is falling."""
    cdef Edge* edge = &s.edges[index]
    cdef int speed = pull(s, edge, 0) + pull(s, edge, 1)
    cdef Value due
    if speed > 0 and not edge.locked:
        due = s.now + (slack(s, edge) >> (speed - 1))
        if due < edge.due:
            edge.due = due
            push(&s.queue, Event(due, index, TIGHTEN))
    return 0


cdef inline void prefetch_edges(State* s, int vertex) noexcept nogil:
    cdef int index
    for index in range(s.first_half[vertex], s.first_half[vertex + 1]):
        prefetch(&s.edges[s.halves[index] >> 1])


cdef int scan(State* s, int node, bint deviating) except -1 nogil:
    """Queue the halves of a node that deviate, or those that do not."""
    cdef int index, half
    if not is_blossom(s, node):
        s.work += s.first_half[node + 1] - s.first_half[node]
        prefetch_edges(s, node)
        for index in range(s.first_half[node], s.first_half[node + 1]):
            prefetch(&s.duals[vertex_at(s, s.halves[index] ^ 1)])
        for index in range(s.first_half[node], s.first_half[node + 1]):
            half = s.halves[index]
            if s.edges[half >> 1].matched == deviating:
                schedule(s, half >> 1)
    elif not deviating:
        s.work += s.boundaries[node].size()
        for index in range(<int> s.boundaries[node].size()):
            schedule(s, s.boundaries[node][index] >> 1)
    elif s.nodes[node].stem != NONE:
        schedule(s, s.nodes[node].stem >> 1)
    return 0
