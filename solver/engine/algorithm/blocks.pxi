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


cdef struct Block:
    int start
    int size  # 0 once there are no more blocks
    int few_roots
    int64_t work_limit  # NONE until its search has begun


cdef int search_blocks(State* s, Block* block, int64_t pause) except -1 nogil:
    """Go on until the engine's work reaches ``pause``. Returns whether all passes are done."""
    while 0 < block.size < <int> s.vertices.size():
        if s.work >= pause:
            return False
        if block.work_limit == NONE:
            begin_block(s, block)
        elif s.roots <= block.few_roots or s.work >= block.work_limit or handle_event(s) != PAUSED:
            end_block(s, block)
    block.size = 0
    return True


cdef int begin_block(State* s, Block* block) except -1 nogil:
    cdef int stop = min(block.start + block.size, <int> s.vertices.size())
    cdef int64_t half_count = s.first_arc[stop] - s.first_arc[block.start]
    queue_roots(s, block.start, stop)
    block.few_roots, block.work_limit = s.roots // ROOTS_LEFT, s.work + WORK_PER_HALF * half_count
    return 0


cdef int end_block(State* s, Block* block) except -1 nogil:
    """Remove the trees that are left, and move on to the next block."""
    cdef int vertex, node
    for vertex in s.planted:
        node = s.duals[vertex].node
        if s.duals[node].rate != 0 and s.nodes[node].parent == NONE:
            remove_subtree(s, node)
    s.removed.clear()
    block.start, block.work_limit = block.start + block.size, NONE
    if block.start >= <int> s.vertices.size():
        block.size = min(<int64_t> BLOCK_GROWTH * block.size, block.start)
        block.start = 0
    return drop_events(s)
