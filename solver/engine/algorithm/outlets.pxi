# Outlets: the edges to the sink, which can each carry several units of missing degree.
#
# An outlet is one edge, whatever its capacity. Unmatched, it counts from 0; matched, it counts from
# its capacity, and its vertex needs that much less. What it carries beyond that stays in the
# vertex's ``spare``. Such a vertex is *at rest* and needs no tree, as long as its outlet is tight.
# An outlet changes its state only at a single vertex, so it is never a stem.

cdef inline int outlet_of(State* s, int vertex) noexcept nogil:
    return s.vertices[vertex].outlet >> 1


cdef inline int inward(State* s, int outlet) noexcept nogil:
    """The sign of a spare degree that the outlet can take up."""
    return -1 if s.matched[outlet] else 1


cdef inline bint at_rest(State* s, int vertex) noexcept nogil:
    return (
        s.vertices[vertex].outlet != NONE
        and s.vertices[vertex].spare * inward(s, outlet_of(s, vertex)) > 0
        and slack(s, outlet_of(s, vertex)) == 0
    )


cdef inline void switch_outlet(State* s, int vertex) noexcept nogil:
    """Count from the outlet's other end."""
    s.vertices[vertex].spare -= inward(s, outlet_of(s, vertex)) * s.vertices[vertex].capacity
    s.matched[outlet_of(s, vertex)] ^= 1


cdef inline void switch_if_spent(State* s, int vertex) noexcept nogil:
    """A single vertex at rest must have room to go either way."""
    if (
        abs(s.vertices[vertex].spare) >= s.vertices[vertex].capacity
        and not is_blossom(s, s.duals[vertex].node)
        and at_rest(s, vertex)
    ):
        switch_outlet(s, vertex)
