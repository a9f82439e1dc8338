# A head start on a large graph whose neighbours have close numbers.
#
# When all trees grow at once, consecutive events lie far apart, and each misses the cache. So first
# the roots of one block of vertices grow alone, until most of them are gone; then the next block's.
# Passes with ever larger blocks follow.

cdef enum:
    FIRST_BLOCK_SIZE = 4096  # vertices, whose data fit a core's own cache
    BLOCK_GROWTH = 16  # from one pass over the graph to the next, as the trees grow larger
    ROOTS_LEFT = 64  # one in so many, whose trees would be large, waits for a later pass
    WORK_PER_HALF = 4  # a block that takes more holds a tree that has no partner nearby


cdef int search_block(State* s, int first, int stop) except -1 nogil:
    """Search from the roots among these vertices, and then remove the trees that are left."""
    cdef int vertex, node
    cdef int64_t half_count = s.first_arc[stop] - s.first_arc[first]
    cdef int64_t pause = s.work + WORK_PER_HALF * half_count
    queue_roots(s, first, stop)
    cdef int few = s.roots // ROOTS_LEFT
    while s.roots > few and s.work < pause and handle_event(s) == PAUSED:
        pass
    for vertex in s.planted:
        node = s.duals[vertex].node
        if s.duals[node].rate != 0 and s.nodes[node].parent == NONE:
            remove_subtree(s, node)
    s.removed.clear()
    return drop_events(s)
