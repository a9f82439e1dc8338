# Reading the solution and the duals, without disturbing either.

cdef int set_all_cycles(State* s, vector[int]& stems) except -1 nogil:
    """Bring the edges inside blossoms up to date, and note the stem of each piece."""
    cdef vector[int] pending
    cdef int node, piece
    stems.assign(s.pieces.size(), NONE)
    for node in range(<int> s.nodes.size()):
        if s.duals[node].node == node and is_blossom(s, node):
            stems[s.nodes[node].piece] = s.nodes[node].stem
            set_chain(s, s.nodes[node].piece, s.nodes[node].base, stems, pending)
    while not pending.empty():
        piece = pending.back()
        pending.pop_back()
        set_chain(s, piece, NONE, stems, pending)
    return 0


cdef int set_chain(
    State* s, int top, int base, vector[int]& stems, vector[int]& pending
) except -1 nogil:
    """Set the cycles of a blossom and of those within that share its stem; queue the others."""
    cdef int stem = stems[top]
    cdef int vertex = base if stem == NONE else vertex_at(s, stem)
    cdef int first = s.vertices[vertex].piece, piece, arriving
    while first != top:
        stems[first] = stem
        set_cycle(s, first, vertex, stem)
        piece = first
        while s.pieces[piece].next != first:
            arriving = s.pieces[piece].link ^ 1
            piece = s.pieces[piece].next
            if s.pieces[piece].first_child != NONE:
                stems[piece] = cycle_stem(s, piece, arriving)
                pending.push_back(piece)
        first = s.pieces[first].parent
    return 0


cdef cppclass Cuts:
    vector[Value] order
    vector[Value] ranges
    vector[Value] multipliers
    vector[Value] stems


cdef int list_cuts(State* s, vector[int]& stems, Cuts* cuts) except -1 nogil:
    """Order the vertices depth first, so that each blossom with a multiplier is a slice."""
    cdef int node, piece
    for node in range(<int> s.nodes.size()):
        if s.duals[node].node == node and is_blossom(s, node):
            s.pieces[s.nodes[node].piece].multiplier = multiplier(s, node)
            s.stack.push_back(s.nodes[node].piece)
    while not s.stack.empty():
        piece = descend(s)
        if s.pieces[piece].first_child == NONE:
            cuts.order.push_back(s.pieces[piece].name)
        elif s.pieces[piece].multiplier > 0:
            cuts.ranges.push_back(cuts.order.size())
            cuts.ranges.push_back(cuts.order.size() + s.pieces[piece].size)
            cuts.multipliers.push_back(s.pieces[piece].multiplier)
            cuts.stems.push_back(stems[piece] >> 1)
    return 0


cdef inline Value potential(State* s, int vertex) noexcept nogil:
    if is_blossom(s, s.duals[vertex].node):
        return s.duals[vertex].potential
    return load(s, vertex, 1)


cdef exact_array(vector[Value]& values):
    """64-bit integers if they leave room for a few sums, else Python's own."""
    cdef int64_t[::1] array = np.empty(values.size(), np.int64)
    cdef int64_t roomy = (<int64_t> 1) << 60
    cdef size_t index
    for index in range(values.size()):
        if not -roomy < values[index] < roomy:
            return np.array([values[index] for index in range(values.size())], dtype=object)
        array[index] = values[index]
    return np.asarray(array)
