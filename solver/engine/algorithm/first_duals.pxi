# The first potentials of new vertices, by coordinate ascent on the fractional problem.
#
# Each vertex in turn sorts its edges by reduced cost. Any potential between the last one that its
# degree calls for and the next is best for the dual, and it aims at the middle. The better the
# guess, the fewer and smaller the trees. The sweeps run on a packed copy of the edges, since they
# touch every one many times.

cdef enum:
    SWEEPS = 18  # each costs a pass over the edges, and late ones change little
    LOCAL_SWEEPS = 6  # among near neighbours, what is left to do by then is mostly blossoms
    ARCS_AHEAD = 32  # for prefetches: more than ``AHEAD``, as a sweep does so little with an arc
    FEW_MOVED = 100  # once a sweep moves only one vertex in so many, the guess has settled
    PLAIN_SWEEPS = 2  # at the start and at the end; the others overshoot, which converges sooner


cdef packed struct CostArc:
    Value cost
    int neighbour  # among the new vertices; any other's duals are in the cost


cdef cppclass PotentialGuess:
    vector[CostArc, HugePages[CostArc]] arcs
    vector[int] first_arc
    vector[int] wanted
    vector[Value, HugePages[Value]] potentials  # with a last one that stays 0
    vector[Value] reduced_costs
    Value grid
    int sweeps, most_sweeps
    bint is_over
    bint is_suggested  # whether the vertices have potentials to start from


cdef int guess_potentials(
    State* s, int first, int first_edge, PotentialGuess* guess
) except -1 nogil:
    """Do one step of the guess, and return whether it was the last. Until then, nothing changes."""
    cdef int index, moved = 0, count = s.vertices.size() - first
    cdef Value before
    cdef bint by_halves = guess.sweeps == 0 and not guess.is_suggested
    cdef bint overshoots = PLAIN_SWEEPS <= guess.sweeps < guess.most_sweeps - PLAIN_SWEEPS
    if guess.arcs.empty():
        guess.grid = pack_arcs(s, first, first_edge, guess)
        guess.potentials.assign(count + 1, 0)
        for index in range(count * guess.is_suggested):
            guess.potentials[index] = s.duals[index].potential
        return False
    for index in range(count):
        before = guess.potentials[index]
        balance(guess, index, s.vertices[first + index].capacity, by_halves, overshoots)
        moved += guess.potentials[index] != before
    guess.sweeps += 1
    if guess.sweeps < guess.most_sweeps and (by_halves or moved > count // FEW_MOVED):
        return False
    for index in range(count):
        s.duals[first + index].potential = (
            (guess.potentials[index] + guess.grid // 2) // guess.grid * guess.grid
        )
    return True


cdef Value pack_arcs(State* s, int first, int first_edge, PotentialGuess* guess) except -1 nogil:
    """Returns an even step on which the costs lie. Potentials on it keep ties as ties."""
    cdef int vertex, half, neighbour, count = s.vertices.size() - first
    cdef Value cost, common = 0
    guess.first_arc.assign(count + 2, 0)
    for half in range(2 * first_edge, 2 * <int> s.edges.size()):
        if is_packed(s, half, first):
            guess.first_arc[vertex_at(s, half) - first + 2] += 1
    for vertex in range(count):
        guess.first_arc[vertex + 2] += guess.first_arc[vertex + 1]
        guess.wanted.push_back(s.vertices[first + vertex].spare)
    guess.arcs.resize(guess.first_arc.back() + ARCS_AHEAD, CostArc(0, count))  # to look ahead into
    for half in range(2 * first_edge, 2 * <int> s.edges.size()):
        if not is_packed(s, half, first):
            continue
        vertex, neighbour = vertex_at(s, half) - first, vertex_at(s, half ^ 1) - first
        cost = s.edges[half >> 1].cost
        common = common if common == 4 else common_divisor(cost, common)
        if neighbour == vertex:
            cost, neighbour = cost >> 1, count
        elif neighbour < 0:
            cost, neighbour = cost - load(s, first + neighbour, half_of(s, half ^ 1).sign), count
        if s.matched[half >> 1]:
            guess.wanted[vertex] += 1
        guess.arcs[guess.first_arc[vertex + 1]] = CostArc(cost, neighbour)
        guess.first_arc[vertex + 1] += 1
    return common // 2 if first == 0 and common > 0 and common % 4 == 0 else 2


cdef inline bint is_packed(State* s, int half, int first) noexcept nogil:
    cdef Edge* edge = &s.edges[half >> 1]
    return edge.ends[half & 1] >= first and edge.due != LOCKED and edge.ends[1] != s.sink


cdef inline Value common_divisor(Value one, Value other) noexcept nogil:
    while other != 0:
        one, other = other, one % other
    return max(one, -one)


cdef int balance(
    PotentialGuess* guess, int vertex, int capacity, bint halved, bint overshoots
) except -1 nogil:
    """With ``halved`` each end pays half of an edge, as no potential is known yet."""
    cdef CostArc* arcs = guess.arcs.data() + guess.first_arc[vertex]
    cdef int count = guess.first_arc[vertex + 1] - guess.first_arc[vertex]
    cdef int index, wanted = guess.wanted[vertex]
    cdef Value low, high, last, following, potential
    if count == 0:
        return 0
    if <int> guess.reduced_costs.size() < count:
        guess.reduced_costs.resize(count)
    cdef Value* reduced_costs = guess.reduced_costs.data()
    for index in range(count):
        prefetch(&guess.potentials[arcs[index + ARCS_AHEAD].neighbour])
        reduced_costs[index] = arcs[index].cost - guess.potentials[arcs[index].neighbour]
        if halved:
            reduced_costs[index] = arcs[index].cost >> 1
    select_around(reduced_costs, count, wanted, &low, &high)
    if capacity > 0:  # it takes only edges that pay, ...
        high = 0 if wanted >= count else min(high, 0)
        low = 0 if wanted > count else min(low, 0)
    if 0 < capacity < wanted and high == 0:  # ... unless they are too few for its least degree
        select_around(reduced_costs, count, wanted - capacity, &last, &following)
        low, high = low + max(last, 0), max(following, 0)
    potential = (low + high) >> 1
    if overshoots:  # Beyond the best potentials, the sweeps could diverge.
        potential += (potential - guess.potentials[vertex]) * 7 >> 3
        potential = max(min(potential, high), low)
    guess.potentials[vertex] = max(min(potential, LATEST), -LATEST)
    return 0


cdef inline void select_around(
    Value* values, int count, int wanted, Value* last, Value* following
) noexcept nogil:
    """The last of the ``wanted`` least values, and the next. At either end they are the same."""
    cdef int rank = max(min(wanted, count - 1), 0)
    if rank >= 8:
        nth_element(values, values + rank, values + count)
        last[0], following[0] = max_element(values, values + rank)[0], values[rank]
    elif rank == 1:  # With a constant rank, the compiler keeps the values in registers.
        select_by_insertion(values, count, 1, last, following)
    elif rank == 2:
        select_by_insertion(values, count, 2, last, following)
    else:
        select_by_insertion(values, count, rank, last, following)
    if rank != wanted:
        last[0] = following[0]


cdef inline void select_by_insertion(
    Value* values, int count, int rank, Value* below, Value* at
) noexcept nogil:
    """The value of a rank, counted from 0, and the one below it or else the same."""
    cdef Value least[8]
    cdef Value value
    cdef int index, place
    for place in range(rank + 1):
        least[place] = NEVER
    for index in range(count):
        value = values[index]
        for place in range(rank + 1):
            least[place], value = min(least[place], value), max(least[place], value)
    below[0], at[0] = least[max(rank - 1, 0)], least[rank]
