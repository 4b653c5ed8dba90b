"""The loops that write and parse the JSON records of a TU or OGB collection."""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t


cdef inline Py_ssize_t put_number(uint8_t[::1] out, Py_ssize_t place, int32_t number) noexcept:
    cdef Py_ssize_t end = place + 1, at
    cdef int32_t rest = number // 10
    while rest:
        end, rest = end + 1, rest // 10
    for at in range(end - 1, place - 1, -1):
        out[at] = 48 + number % 10
        number //= 10
    return end


cdef bytes piece(uint8_t[::1] out, Py_ssize_t size):
    """What has been written, without the comma after the last item."""
    return (<char *> &out[0])[: size - 1] if size else b""


def number_lists(const int32_t[:, ::1] rows, const int64_t[::1] starts):
    """For each range of rows, its items with commas. A row of several numbers is in brackets."""
    cdef Py_ssize_t group, row, column, place, width = rows.shape[1]
    longest = int(np.diff(starts).max(initial=0))
    cdef uint8_t[::1] out = np.empty(longest * (11 * width + 2) + 1, np.uint8)
    lists = []
    for group in range(starts.shape[0] - 1):
        place = 0
        for row in range(starts[group], starts[group + 1]):
            if width > 1:
                out[place] = b"["
                place += 1
            for column in range(width):
                place = put_number(out, place, rows[row, column]) + 1
                out[place - 1] = b","
            if width > 1:
                out[place - 1], out[place] = b"]", b","
                place += 1
        lists.append(piece(out, place))
    return lists


def string_lists(const uint8_t[::1] text, const int64_t[::1] firsts, const int64_t[::1] lasts,
                 const int64_t[::1] starts):
    """Likewise for strings, which are spans of ``text`` and need no escapes."""
    cdef Py_ssize_t group, row, at, place
    cdef uint8_t[::1] out = np.empty(text.shape[0] + 3 * firsts.shape[0] + 1, np.uint8)
    lists = []
    for group in range(starts.shape[0] - 1):
        place = 0
        for row in range(starts[group], starts[group + 1]):
            out[place] = b'"'
            place += 1
            for at in range(firsts[row], lasts[row]):
                out[place] = text[at]
                place += 1
            out[place], out[place + 1] = b'"', b","
            place += 2
        lists.append(piece(out, place))
    return lists


def read_lists(list texts, dict keys):
    """The items of records such as ``{"A":[[1,2]],"node_labels":["7"]}``, in flat arrays.

    Returns the items, the key of each, how many each record has under each key, and the strings.
    ``keys`` gives each key's number. A number is its own item, and ``strings[i]`` is the item
    ``~i``. A record with anything else, such as a space or another key, has no items.
    """
    cdef Py_ssize_t room = sum(map(len, texts)) // 2 + 1, used = 0, before, record, place, start
    cdef Py_ssize_t size
    all_items, all_kinds = np.empty(room, np.int32), np.empty(room, np.uint8)
    all_counts = np.zeros((len(texts), len(keys)), np.int64)
    cdef int32_t[::1] items = all_items
    cdef uint8_t[::1] kinds = all_kinds
    cdef int64_t[:, ::1] counts = all_counts
    cdef int32_t[::1] of_character = np.zeros(256, np.int32)  # most labels are one digit
    cdef dict strings = {}
    cdef const uint8_t[::1] data
    cdef bytes text
    cdef int depth, key
    cdef int64_t item
    for record in range(len(texts)):
        data = text = texts[record]
        size, before, place, depth, key = len(text) - 1, used, 1, 0, -1
        if size < 1 or data[0] != b"{" or data[size] != b"}":
            size = -1
        while place < size:
            start = place
            place += 1
            if data[start] == b"," or data[start] == b":":
                continue
            if data[start] == b"[" or data[start] == b"]":
                depth += 1 if data[start] == b"[" else -1
                continue
            if b"0" <= data[start] <= b"9":
                item = data[start] - 48
                while b"0" <= data[place] <= b"9" and item < 100_000_000:
                    item = 10 * item + (data[place] - 48)
                    place += 1
                if b"0" <= data[place] <= b"9" or depth < 1:
                    key = -1
            elif data[start] == b'"':
                while place < size and data[place] != b'"' and data[place] != b"\\":
                    place += 1
                place += 1
                if data[place - 1] != b'"':
                    key = -1
                elif depth == 0:
                    key = keys.get(text[start + 1 : place - 1], -1)
                    if key >= 0:
                        continue
                elif place - start == 3 and of_character[data[start + 1]]:
                    item = of_character[data[start + 1]]
                else:
                    item = ~<int64_t> strings.setdefault(text[start + 1 : place - 1], len(strings))
                    if place - start == 3:
                        of_character[data[start + 1]] = item
            else:
                key = -1
            if key < 0:
                break
            items[used], kinds[used] = item, key
            used += 1
            counts[record, key] += 1
        if key < 0 or depth:
            used = before
            counts[record, :] = 0
    return all_items[:used], all_kinds[:used], all_counts, list(strings)


cdef enum:
    MOST_VERTICES = 2048  # of a plain graph, for which there is a table of all pairs


def plain_edges(const int32_t[::1] nodes, const int32_t[:, ::1] arcs, const int32_t[::1] labels,
                const int64_t[::1] node_starts, const int64_t[::1] arc_starts, bint are_paired,
                bint may_repeat):
    """The edges of the plain graphs: ids without gaps, no loops, and one label for each pair.

    If ``are_paired``, each edge is listed both ways, and the edges are put in the order of their
    ends. Otherwise each is listed once. Returns whether each graph is plain, the ends counted
    from 0 in each graph, the arc of each edge, and where each graph's edges start.
    """
    cdef Py_ssize_t count = node_starts.shape[0] - 1, graph, arc, size, tail, head, first, used = 0
    cdef Py_ssize_t side = min(np.diff(node_starts).max(initial=0), MOST_VERTICES), seen, other
    found = (np.zeros(count, np.uint8), np.empty((arcs.shape[0], 2), np.int32),
             np.empty(arcs.shape[0], np.int64), np.zeros(count + 1, np.int64))
    cdef uint8_t[::1] is_plain = found[0]
    cdef int32_t[:, ::1] ends = found[1]
    cdef int64_t[::1] kept = found[2], starts = found[3]
    # The latest arc on each pair. One from before the graph's first arc counts as none.
    cdef int32_t[:, ::1] latest = np.full((side, side), -1, np.int32)
    cdef bint plain
    for graph in range(count):
        size, seen = node_starts[graph + 1] - node_starts[graph], arc_starts[graph]
        plain = 0 < size <= side
        first = nodes[node_starts[graph]] if plain else 0
        for tail in range(size):
            plain &= nodes[node_starts[graph] + tail] == first + tail
        for arc in range(seen, arc_starts[graph + 1] if plain else seen):
            tail, head = arcs[arc, 0] - first, arcs[arc, 1] - first
            plain = 0 <= tail < size and 0 <= head < size and tail != head
            if plain and latest[tail, head] >= seen:
                plain = may_repeat and labels[latest[tail, head]] == labels[arc]
            if not plain:
                break
            latest[tail, head] = arc
        for arc in range(seen, arc_starts[graph + 1] if plain else seen):
            tail, head = arcs[arc, 0] - first, arcs[arc, 1] - first
            other = latest[head, tail]
            if are_paired:
                plain &= other >= seen and labels[other] == labels[arc]
            else:
                plain &= other < seen
                ends[used, 0], ends[used, 1], kept[used] = tail, head, arc
                used += 1
        for tail in range(size if plain and are_paired else 0):
            for head in range(tail + 1, size):
                if latest[tail, head] >= seen:
                    ends[used, 0], ends[used, 1], kept[used] = tail, head, latest[tail, head]
                    used += 1
        is_plain[graph], starts[graph + 1] = plain, used
    return found[0], found[1][:used], found[2][:used], found[3]


def own_tables(tuple table, const int32_t[::1] codes, const int64_t[::1] starts):
    """For each range of codes, the labels of ``table`` that it uses; and the codes among those."""
    own_codes = np.empty(codes.shape[0], np.int32)
    cdef int32_t[::1] own = own_codes, place_of = np.zeros(len(table), np.int32)
    cdef int64_t[::1] last_range = np.full(len(table), -1, np.int64)
    cdef Py_ssize_t group, item
    cdef list tables = [], used
    for group in range(starts.shape[0] - 1):
        used = []
        for item in range(starts[group], starts[group + 1]):
            if last_range[codes[item]] != group:
                last_range[codes[item]] = group
                used.append(codes[item])
        used.sort()
        for item in range(len(used)):
            place_of[<Py_ssize_t> used[item]] = item
            used[item] = table[used[item]]
        for item in range(starts[group], starts[group + 1]):
            own[item] = place_of[codes[item]]
        tables.append(tuple(used))
    return tables, own_codes
