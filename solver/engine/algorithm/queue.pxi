# The events to come, in a radix heap. Time never runs backwards, so an event can wait in the
# bucket of the highest bit in which its time differs from the present. Ties go first in, first out.

cdef enum Kind:
    TIGHTEN  # an edge's slack may have reached 0
    EXPAND  # an inner blossom's multiplier may have reached 0
    WAKE  # a root is due to start its tree


cdef struct Event:
    Value time
    int subject
    Kind kind


cdef cppclass Queue:
    vector[vector[Event]] buckets
    size_t taken  # from bucket 0, which holds the present
    Value present
    vector[Event] deferred  # to the next wave, which comes before time moves on
    int64_t wave


cdef inline int push(Queue* queue, Event event) except -1 nogil:
    queue.buckets[bit_length(event.time ^ queue.present)].push_back(event)
    return 0


cdef inline int push_late(Queue* queue, Event event) except -1 nogil:
    """The same, but an event of the present waits for the next wave."""
    if event.time > queue.present:
        return push(queue, event)
    queue.deferred.push_back(event)
    return 0


cdef int pop(Queue* queue, Event* event) except -1 nogil:
    """Take the earliest event. Returns whether there was one."""
    if queue.taken == queue.buckets[0].size() and not advance(queue):
        return False
    event[0] = queue.buckets[0][queue.taken]
    queue.taken += 1
    return True


cdef int advance(Queue* queue) except -1 nogil:
    """Move on to the next wave, or to the next time that has an event."""
    cdef size_t index
    cdef vector[Event]* bucket = &queue.buckets[0]
    bucket.clear()
    queue.taken = 0
    queue.wave += 1
    bucket.swap(queue.deferred)
    if not bucket.empty():
        return True
    while bucket.empty():
        if bucket == &queue.buckets.back():
            return False
        bucket += 1
    queue.present = NEVER
    for index in range(bucket.size()):
        queue.present = min(queue.present, bucket[0][index].time)
    for index in range(bucket.size()):
        push(queue, bucket[0][index])
    bucket.clear()
    return True


cdef int reset(Queue* queue) except -1 nogil:
    cdef size_t index
    queue.deferred.clear()
    queue.buckets.resize(8 * sizeof(Value))
    for index in range(queue.buckets.size()):
        queue.buckets[index].clear()
    queue.taken = 0
    queue.present = 0
    return 0
