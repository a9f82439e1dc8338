# Giving the sink an exact degree, which fixes the number of edges.
#
# The search first leaves the sink free. Then the sink's dual moves, and each node whose outlet must
# stay tight moves with it, as a root. Any augmentation between two of them adds one edge, or drops
# one, at the least possible cost. Hanging from the sink as roots keeps it out of all blossoms.

cdef int start_settling_sink(State* s) except -1 nogil:
    cdef int vertex
    cdef int64_t excess = -s.sink_degree
    stop_search(s)
    for vertex in range(s.sink):
        if s.vertices[vertex].outlet != NONE:
            excess += s.vertices[vertex].spare
            excess += s.vertices[vertex].capacity * outlet_of(s, vertex).matched
    s.direction = 1 if excess > 0 else -1
    s.missing = excess * s.direction // 2
    if s.missing == 0:
        return 0
    set_rate(s, s.sink, -s.direction)
    for vertex in range(s.sink):
        if s.vertices[vertex].spare != 0:
            push(&s.queue, Event(0, vertex, WAKE))
        elif s.vertices[vertex].outlet != NONE:
            schedule(s, s.vertices[vertex].outlet >> 1)
    return 0


cdef int follow_sink(State* s, int vertex) except -1 nogil:
    """Make a root of the node of a tight outlet, which is outside the trees."""
    cdef int node = s.duals[vertex].node
    if not is_blossom(s, node):
        if inward(outlet_of(s, vertex)) != s.direction:
            switch_outlet(s, vertex)
        return start_tree(s, node) if s.vertices[vertex].spare != 0 else 0
    if inward(outlet_of(s, vertex)) == s.direction:
        return start_tree(s, node)
    # The sink's move would make this outlet's slack negative, unless the blossom shrinks.
    s.nodes[node].inlet = s.vertices[vertex].outlet
    set_rate(s, node, -1)
    push(&s.queue, Event(s.now + multiplier(s, node), node, EXPAND))
    return scan(s, node, True)


cdef int reach_from_sink(State* s, int outlet) except -1 nogil:
    """The sink's move has made an outlet tight, at a node outside the trees."""
    cdef int base = unbalanced_vertex(s, node_at(s, outlet))
    follow_sink(s, vertex_at(s, outlet) if base == NONE else base)
    return schedule(s, outlet >> 1)


cdef int expand_root(State* s, int node) except -1 nogil:
    """Open an inner root of multiplier 0. Its children find the sink again by themselves."""
    cdef int piece, base = s.nodes[node].base
    remove_subtree(s, node)
    scan_removed(s)
    open_blossom(s, node)
    for piece in s.cycle:
        scan(s, s.pieces[piece].name, True)
        scan(s, s.pieces[piece].name, False)
    return 0 if base == NONE else push(&s.queue, Event(s.now, base, WAKE))
