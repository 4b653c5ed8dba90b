"""One graph's arrays as compiled code sees them, whether it stands alone or in a pack."""

cimport cython


@cython.final
cdef class Rows:
    @staticmethod
    def of_graph(graph):
        cdef Rows rows = Rows()
        rows.n, rows.m, rows.ends = len(graph.ids), len(graph.ends), graph.ends
        rows.directed = graph.directed
        if graph.atoms is not None:
            rows.molecule, rows.atoms = True, graph.atoms
            rows.mark_count, rows.marks = len(graph.marks), graph.marks
        if graph.vertex_column is not None:
            rows.labelled, rows.vertex_codes = True, graph.vertex_column.codes
        if graph.edge_column is not None:
            rows.edge_labelled, rows.edge_codes = True, graph.edge_column.codes
        return rows

    @staticmethod
    def of_coloured(int n, colours, ends):
        cdef Rows rows = Rows()
        rows.n, rows.m, rows.ends = n, len(ends), ends
        rows.labelled, rows.vertex_codes = True, colours
        return rows

    @staticmethod
    def of_pack(packed):
        cdef Rows rows = Rows()
        rows.ends = packed.ends
        rows.vertex_starts, rows.edge_starts = packed.vertex_starts, packed.edge_starts
        if packed.atoms is not None:
            rows.molecule, rows.atoms, rows.ids = True, packed.atoms, packed.ids
            rows.marks, rows.mark_starts = packed.marks, packed.mark_starts
        return rows

    cdef int select(self, int index) except -1 nogil:
        """Bring one graph of a pack into view."""
        self.first_vertex, self.first_edge = self.vertex_starts[index], self.edge_starts[index]
        self.n = self.vertex_starts[index + 1] - self.first_vertex
        self.m = self.edge_starts[index + 1] - self.first_edge
        if self.molecule:
            self.first_mark = self.mark_starts[index]
            self.mark_count = self.mark_starts[index + 1] - self.first_mark
        return 0
