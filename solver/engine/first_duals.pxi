# The first potentials of new vertices, by coordinate ascent on the fractional problem.
#
# Each vertex in turn takes the potential midway between the last edge it wants and the first it
# does not. The better the guess, the fewer and smaller the trees. The sweeps run on a packed
# copy of the edges, since they touch every one of them many times.

cdef enum:
    SWEEPS = 16


cdef packed struct Offer:
    Value cost
    int neighbour  # among the new vertices; any other's duals are in the cost


cdef cppclass Market:
    vector[Offer] offers
    vector[int] first_offer
    vector[int] wanted
    vector[Value] potentials  # with a last one that stays 0
    vector[Value] prices
    Value grid
    int sweeps


cdef int guess_potentials(State* s, int first, Market* market) except -1 nogil:
    """Do one step of the guess, and return whether it was the last. Until then, nothing changes."""
    cdef int index, count = s.vertices.size() - first
    cdef bint by_halves = market.sweeps == 0
    if by_halves:
        market.grid = pack_offers(s, first, market)
        market.potentials.assign(count + 1, 0)
    for index in range(count):
        balance(market, index, s.vertices[first + index].outlet != NONE, by_halves)
    market.sweeps += 1
    if market.sweeps < SWEEPS:
        return False
    for index in range(count):
        s.levels[first + index].potential = (
            (market.potentials[index] + market.grid // 2) // market.grid * market.grid
        )
    return True


cdef Value pack_offers(State* s, int first, Market* market) except -1 nogil:
    """Returns an even step on which the costs lie. Potentials on it keep ties as ties."""
    cdef int vertex, index, side, wanted, count = s.vertices.size() - first
    cdef Edge* edge
    cdef Value cost, common = 0
    market.offers.reserve(s.halves.size() - s.first_half[first])
    market.first_offer.push_back(0)
    for vertex in range(first, first + count):
        wanted = s.vertices[vertex].spare
        for index in range(s.first_half[vertex], s.first_half[vertex + 1]):
            edge, side = &s.edges[s.halves[index] >> 1], (s.halves[index] & 1) ^ 1
            if edge.locked or edge.ends[side] == s.sink:
                continue
            wanted += edge.matched
            common = common if common == 4 else common_divisor(edge.cost, common)
            if edge.ends[side] >= first and edge.ends[side] != vertex:
                market.offers.push_back(Offer(edge.cost, edge.ends[side] - first))
            elif edge.ends[side] == vertex:
                market.offers.push_back(Offer(edge.cost >> 1, count))
            else:
                cost = edge.cost - load(s, edge.ends[side], edge.signs[side])
                market.offers.push_back(Offer(cost, count))
        market.wanted.push_back(wanted)
        market.first_offer.push_back(market.offers.size())
    return common // 2 if first == 0 and common > 0 and common % 4 == 0 else 2


cdef inline Value common_divisor(Value one, Value other) noexcept nogil:
    while other != 0:
        one, other = other, one % other
    return max(one, -one)


cdef int balance(Market* market, int vertex, bint may_fall_short, bint by_halves) except -1 nogil:
    """With ``by_halves`` each end pays half of an edge, as no potential is known yet."""
    cdef Offer* offers = market.offers.data() + market.first_offer[vertex]
    cdef int count = market.first_offer[vertex + 1] - market.first_offer[vertex]
    cdef int index, wanted = market.wanted[vertex]
    cdef Value low, high
    if count == 0:
        return 0
    if <int> market.prices.size() < count:
        market.prices.resize(count)
    cdef Value* prices = market.prices.data()
    for index in range(count):
        prices[index] = offers[index].cost - market.potentials[offers[index].neighbour]
        if by_halves:
            prices[index] = offers[index].cost >> 1
    index = max(min(wanted, count - 1), 0)
    select_two(prices, count, index, &low, &high)
    if index != wanted:
        low = high
    if may_fall_short:
        high = 0 if wanted >= count else min(high, 0)
        low = 0 if wanted > count else min(low, 0)
    market.potentials[vertex] = max(min((low + high) >> 1, LATEST), -LATEST)
    return 0


cdef inline void select_two(
    Value* values, int count, int rank, Value* below, Value* at
) noexcept nogil:
    """The value of a rank, counted from 0, and the one below it or else the same."""
    cdef Value least[8]
    cdef Value value
    cdef int index, place
    if rank >= 8:
        nth_element(values, values + rank, values + count)
        below[0], at[0] = max_element(values, values + rank)[0], values[rank]
        return
    for place in range(rank + 1):
        least[place] = NEVER
    for index in range(count):
        value = values[index]
        for place in range(rank + 1):
            least[place], value = min(least[place], value), max(least[place], value)
    below[0], at[0] = least[max(rank - 1, 0)], least[rank]
