# cython: boundscheck=False, cdivision=True, initializedcheck=False
# distutils: language = c++
"""Array helpers that NumPy has no fast form of. loops.pyi has the interface."""

from libc.stdint cimport int64_t, uint64_t
from libcpp.algorithm cimport nth_element, pop_heap, push_heap, sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

import numpy as np

ctypedef pair[double, int64_t] Entry

cdef uint64_t GOLDEN = 0x9E3779B97F4A7C15ULL  # 2^64 over the golden ratio, which scatters ids

# Looked up once, as these functions are called often on tiny arrays.
cdef object as_array = np.ascontiguousarray, empty = np.empty, zeros = np.zeros
cdef object INT = np.dtype(np.int64), BOOL = np.dtype(bool)


def among(wanted, keys):
    found = zeros(wanted.shape, BOOL)
    if not (keys.size and wanted.size):
        return found
    cdef const int64_t[::1] sought = as_array(wanted, INT).ravel()
    cdef unsigned char[::1] flags = found.reshape(-1)
    cdef vector[uint64_t] words
    cdef uint64_t low = mark(as_array(keys, INT).ravel(), keys.size + wanted.size, words), bit
    cdef Py_ssize_t index
    if words.empty():
        if keys.size > 4 * wanted.size + 1000:  # A table of the few is quicker to build and read.
            keys = keys[find(wanted, keys) >= 0]
        return find(keys, wanted) >= 0
    with nogil:
        for index in range(sought.shape[0]):
            bit = sought[index] - low
            flags[index] = bit >> 6 < words.size() and words[bit >> 6] >> (bit & 63) & 1
    return found


cdef uint64_t mark(const int64_t[::1] ids, uint64_t most, vector[uint64_t]& words) except? 0:
    """Set a bit for each id, if so many words hold them all. Returns the id of the first bit."""
    cdef int64_t index, low = ids[0], high = low
    cdef uint64_t bit
    for index in range(ids.shape[0]):
        low, high = min(low, ids[index]), max(high, ids[index])
    if (bit := <uint64_t> high - <uint64_t> low) >> 6 < most:
        words.resize((bit >> 6) + 1)
        for index in range(ids.shape[0]):
            bit = ids[index] - low
            words[bit >> 6] |= <uint64_t> 1 << (bit & 63)
    return low


def find(keys, wanted):
    found = empty(wanted.size, INT)
    cdef const int64_t[::1] known = as_array(keys, INT).ravel()
    cdef const int64_t[::1] sought = as_array(wanted, INT).ravel()
    cdef int64_t[::1] places = found
    cdef int64_t low = known[0] if known.shape[0] else 0, high = low
    cdef Py_ssize_t index
    cdef vector[int] table
    cdef int bits = 0  # Keys that lie close together need no hashing.
    with nogil:
        for index in range(known.shape[0]):
            low, high = min(low, known[index]), max(high, known[index])
        if <uint64_t> high - <uint64_t> low > <uint64_t> 8 * (known.shape[0] + sought.shape[0]):
            while (<int64_t> 1 << bits) < 3 * known.shape[0]:
                bits += 1
        table.assign(<int64_t> 1 << bits if bits else high - low + 1, -1)
        for index in range(known.shape[0]):
            table[slot_of(known[index], &known[0], low, table.data(), bits)] = index
        for index in range(sought.shape[0]):
            places[index] = -1
            if low <= sought[index] <= high:
                places[index] = table[slot_of(sought[index], &known[0], low, table.data(), bits)]
    return found.reshape(wanted.shape)


cdef inline uint64_t slot_of(
    int64_t key, const int64_t* keys, int64_t low, const int* table, int bits
) noexcept nogil:
    """By linear probing: the slot that holds the key's index, or else an empty one."""
    if bits == 0:
        return key - low
    cdef uint64_t slot = (<uint64_t> key * GOLDEN) >> (64 - bits)
    while table[slot] >= 0 and keys[table[slot]] != key:
        slot = (slot + 1) & ((<uint64_t> 1 << bits) - 1)
    return slot


cdef inline void keep_if_less(Entry* heap, int64_t size, Entry entry) noexcept nogil:
    """A full heap holds the least entries so far, with the largest of them on top."""
    if entry < heap[0]:
        pop_heap(heap, heap + size)
        heap[size - 1] = entry
        push_heap(heap, heap + size)


def least_at_ends(const int64_t[:, :] ends, const double[:] values, const int64_t[:] counts):
    cdef const int64_t[::1] starts = np.concatenate([[0], np.cumsum(counts)])
    cdef Entry nothing = Entry(np.inf, np.iinfo(np.int64).max), entry
    cdef vector[Entry] heaps = vector[Entry](starts[counts.shape[0]], nothing)
    cdef vector[double] tops = vector[double](counts.shape[0], nothing.first)
    cdef unsigned char[::1] kept = np.zeros(values.shape[0], np.uint8)
    cdef int64_t edge, vertex, side
    with nogil:
        for edge in range(values.shape[0]):
            for side in range(2):
                vertex = ends[edge, side]
                if values[edge] <= tops[vertex] and counts[vertex]:
                    # The edge in the low half, and a scattered rank above it.
                    entry = Entry(values[edge], (<uint64_t> edge * GOLDEN) >> 34 << 32 | edge)
                    keep_if_less(&heaps[starts[vertex]], counts[vertex], entry)
                    tops[vertex] = heaps[starts[vertex]].first
        for entry in heaps:
            if entry != nothing:
                kept[entry.second & 0xFFFFFFFFLL] = True
    return np.asarray(kept).view(BOOL)


def least_in_rows(const double[:, ::1] values, int64_t count):
    cdef int64_t[:, ::1] columns = empty((values.shape[0], count), INT)
    cdef vector[Entry] heap = vector[Entry](count)
    cdef int64_t row, column
    if count > values.shape[1]:
        raise ValueError("the rows have too few columns")
    with nogil:
        for row in range(values.shape[0] if count else 0):
            for column in range(count):
                heap[column] = Entry(values[row, column], column)
                push_heap(heap.data(), heap.data() + column + 1)
            for column in range(count, values.shape[1]):
                if values[row, column] < heap[0].first:
                    keep_if_less(heap.data(), count, Entry(values[row, column], column))
            for column in range(count):
                columns[row, column] = heap[column].second
    return np.asarray(columns)


def kd_order(const double[:, :] points, int64_t leaf_size):
    cdef vector[Entry] entries = vector[Entry](points.shape[0])
    cdef int64_t[::1] order = empty(points.shape[0], INT)
    cdef int64_t index
    with nogil:
        for index in range(points.shape[0]):
            entries[index].second = index
        halve(points, entries.data(), points.shape[0], leaf_size)
        for index in range(points.shape[0]):
            order[index] = entries[index].second
    return np.asarray(order)


cdef void halve(
    const double[:, :] points, Entry* entries, int64_t count, int64_t leaf_size
) noexcept nogil:
    """Cut across the axis on which a sample of the points spreads most."""
    cdef int64_t index, axis, widest = 0, middle = leaf_size, stride = 1 + count // 64
    cdef double low, high, width = -1
    for axis in range(points.shape[1] if count else 0):
        low = high = points[entries[0].second, axis]
        index = stride
        while index < count:
            low = min(low, points[entries[index].second, axis])
            high = max(high, points[entries[index].second, axis])
            index += stride
        if high - low > width:
            widest, width = axis, high - low
    for index in range(count):
        entries[index].first = points[entries[index].second, widest]
    if count <= leaf_size:
        sort(entries, entries + count)
        return
    while 2 * middle < count:
        middle *= 2
    nth_element(entries, entries + middle, entries + count)
    halve(points, entries, middle, leaf_size)
    halve(points, entries + middle, count - middle, leaf_size)


def largest_magnitude(values):
    if values.dtype != INT:
        return max(int(values.max(initial=0)), -int(values.min(initial=0)))
    cdef const int64_t[::1] flat = as_array(values).ravel()
    cdef int64_t low = 0, high = 0
    cdef Py_ssize_t index
    for index in range(flat.shape[0]):
        low, high = min(low, flat[index]), max(high, flat[index])
    return max(<object> high, -<object> low)


def exact_sum(values):
    if values.dtype != INT:
        return sum(values.tolist())
    cdef const int64_t[:] flat = values
    cdef int64_t high = 0, low = 0  # Halves cannot overflow in an array that fits the memory.
    cdef Py_ssize_t index
    for index in range(flat.shape[0]):
        high += flat[index] >> 32
        low += flat[index] & 0xFFFFFFFFLL
    return (<object> high << 32) + low
