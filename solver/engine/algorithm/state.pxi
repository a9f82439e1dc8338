# The engine's data, and the words that the other files use. docs/how-it-works.md relates them to
# Edmonds' algorithm.
#
# Edge e has the *halves* 2e and 2e + 1, one at each end. A *piece* is a single vertex or a blossom,
# and a *node* is an outermost piece. A node is named by the number of one of its vertices.
#
# A blossom is a parity cut (S, F). Each half has a *sign*: the coefficient of its edge in the cuts
# of all blossoms that it leaves. That is -1 for F, and +1 otherwise and at a single vertex. A half
# *deviates* when it is matched with sign +1, or unmatched with sign -1.
#
# A vertex that may stay below its degree has an *outlet*: an edge of cost 0 to the *sink*, an
# extra vertex. outlets.pxi says how they work. Invariants:
#
# 1. Exactly one half that leaves a blossom deviates: its *stem*. Or else none does, and one
#    vertex inside, its *base*, is one edge off its degree.
# 2. No slack is negative, and the edges of trees and of blossoms' cycles have slack 0.
# 3. Costs are even, and a tree vertex's potential plus the multipliers around it has the parity of
#    ``now``, the total dual change. So an edge between two trees becomes tight at a whole time.

cdef enum:
    NONE = -1


cdef int64_t UNLIMITED = <int64_t> 1 << 62
cdef int64_t FREE = -UNLIMITED


cdef struct Edge:
    Value cost
    Value due  # when its queued event falls, or NEVER, or LOCKED
    int ends[2]
    Half halves[2]


cdef struct Arc:
    # A half as its vertex or its blossom lists it.
    int half
    int neighbour


cdef struct Scan:
    int vertex
    bint matched  # which of its edges


cdef struct VertexDuals:
    # The duals of a vertex, packed for the scan of its neighbours.
    Value potential
    Value offset  # the multipliers around the vertex, less its node's growth
    Value growth  # of the node with this number, as of time 0
    int node
    int rate  # of that node: +1 outer, -1 inner, 0 outside the trees


cdef struct Vertex:
    int spare  # the degree it still needs; negative if it has too much
    int piece
    int outlet  # its half towards the sink, if its degree may fall short
    int capacity  # how far it may fall short


cdef struct Node:
    int piece
    int stem
    int base
    int boundary  # its place in ``boundaries``; 0, which stays empty, until it needs one
    int parent  # its half of the edge towards the root
    int first_child
    int next_sibling  # siblings form a circular list
    int previous_sibling
    int tree  # its place in ``trees``
    int removed_in  # the last bits of the wave in which it last left a tree
    int64_t mark


cdef struct Tree:
    int root  # a vertex in it
    int inlet  # the outlet by which an inner root hangs from the sink
    int64_t room  # how many more nodes it may grow by


cdef struct Piece:
    Value start  # its node's growth when it was formed
    Value multiplier  # kept here only while it is inside another blossom
    int name  # the vertex itself, or the name of the blossom's largest child
    int size
    int parent
    int first_child  # NONE for a vertex
    int next  # along its parent's cycle
    int link  # its half of the edge to the next


cdef cppclass State:
    vector[Edge, HugePages[Edge]] edges
    vector[char, HugePages[char]] matched  # apart, so that a scan can skip edges unread
    vector[VertexDuals, HugePages[VertexDuals]] duals
    vector[Vertex, HugePages[Vertex]] vertices
    vector[Node, HugePages[Node]] nodes
    vector[Piece, HugePages[Piece]] pieces
    vector[int] unused_pieces
    vector[int, HugePages[int]] first_arc  # where each vertex starts in ``arcs``
    vector[Arc, HugePages[Arc]] arcs
    vector[vector[Arc]] boundaries  # what leaves each blossom
    Queue queue
    Value now
    int sink  # or NONE
    int64_t sink_degree  # what the outlets must carry in all, or FREE
    int direction  # while the sink is settled: +1 to add edges, -1 to drop them; else 0
    int64_t missing  # how many edges are still to be added or dropped
    int roots  # those that have a tree, or are queued to start one
    int64_t block_start, block_size, tree_limit  # see passes.pxi
    bint has_sleepers
    int64_t last_mark
    int64_t work  # halves scanned, to pace the returns to Python
    vector[int] changed_edges  # known edges whose slack a change may have made negative
    vector[Tree] trees  # all that this block's search has started
    vector[Scan] scans  # of single vertices, to be made before the next wave
    # Scratch space
    vector[int] cycle
    vector[int] members
    vector[int] stack
    vector[int] removed
    vector[Arc] batch


cdef int reserve_vertices(State* s, size_t count) except -1:
    s.vertices.reserve(count)
    s.duals.reserve(count)
    s.nodes.reserve(count)
    s.pieces.reserve(2 * count)
    return 0


cdef inline Edge new_edge(int tail, int head, Value cost) noexcept nogil:
    cdef Edge edge
    edge.cost, edge.due = cost, NEVER
    edge.ends[0], edge.ends[1] = tail, head
    edge.halves[0] = edge.halves[1] = Half(0, 1)
    return edge


cdef inline Half* half_of(State* s, int half) noexcept nogil:
    return &s.edges[half >> 1].halves[half & 1]


cdef inline vector[Arc]* boundary_of(State* s, int node) noexcept nogil:
    return &s.boundaries[s.nodes[node].boundary]


cdef inline int vertex_at(State* s, int half) noexcept nogil:
    return s.edges[half >> 1].ends[half & 1]


cdef inline int node_at(State* s, int half) noexcept nogil:
    return s.duals[vertex_at(s, half)].node


cdef inline bint is_blossom(State* s, int node) noexcept nogil:
    return s.nodes[node].piece != s.vertices[node].piece


cdef inline bint is_in_blossom(State* s, int edge) noexcept nogil:
    return node_at(s, 2 * edge) == node_at(s, 2 * edge + 1) and is_blossom(s, node_at(s, 2 * edge))


cdef inline bint deviates(State* s, int half) noexcept nogil:
    return s.matched[half >> 1] != (half_of(s, half).sign < 0)


cdef inline int unbalanced_vertex(State* s, int node) noexcept nogil:
    """The vertex of the node that is off its degree, or NONE."""
    if is_blossom(s, node):
        return s.nodes[node].base
    return node if s.vertices[node].spare != 0 else NONE


cdef int new_piece(State* s, int name, int size) except -1 nogil:
    cdef int piece = s.pieces.size()
    if s.unused_pieces.empty():
        s.pieces.resize(piece + 1)
    else:
        piece = s.unused_pieces.back()
        s.unused_pieces.pop_back()
    s.pieces[piece] = Piece(0, 0, name, size, NONE, NONE, NONE, NONE)
    return piece


cdef int collect_members(State* s, int piece) except -1 nogil:
    """Append the vertices of a piece to ``members``."""
    s.stack.push_back(piece)
    while not s.stack.empty():
        piece = descend(s)
        if s.pieces[piece].first_child == NONE:
            s.members.push_back(s.pieces[piece].name)
    return 0


cdef inline int descend(State* s) except -1 nogil:
    """Replace the piece on top of ``stack`` by its children, and return it."""
    cdef int piece = s.stack.back(), child = s.pieces[piece].first_child
    s.stack.pop_back()
    while child != NONE:
        s.stack.push_back(child)
        child = s.pieces[child].next
        if child == s.pieces[piece].first_child:
            break
    return piece
