"""One graph's arrays as compiled code sees them, whether it stands alone or in a pack."""

cimport cython

from graphindex.kinds import kind_of


@cython.final
cdef class GraphView:
    @staticmethod
    def of_graph(graph):
        cdef GraphView view = GraphView()
        view.n, view.m, view.ends = len(graph.ids), len(graph.ends), graph.ends
        view.tag, view.directed = kind_of(graph).tag, graph.directed
        if graph.atoms is not None:
            view.molecule, view.atoms = True, graph.atoms
            view.mark_count, view.marks = len(graph.marks), graph.marks
        if graph.vertex_column is not None:
            view.labelled, view.vertex_codes = True, graph.vertex_column.codes
        if graph.edge_column is not None:
            view.edge_labelled, view.edge_codes = True, graph.edge_column.codes
        return view

    @staticmethod
    def of_coloured(int n, colours, ends):
        cdef GraphView view = GraphView()
        view.n, view.m, view.ends = n, len(ends), ends
        view.labelled, view.vertex_codes = True, colours
        return view

    @staticmethod
    def of_flat(flat):
        cdef GraphView view = GraphView()
        view.tag, view.ends = kind_of(flat).tag, flat.ends
        view.vertex_starts, view.edge_starts = flat.vertex_starts, flat.edge_starts
        if flat.atoms is not None:
            view.molecule, view.atoms, view.ids = True, flat.atoms, flat.ids
            view.marks, view.mark_starts = flat.marks, flat.mark_starts
        return view

    cdef int select(self, int index) except -1 nogil:
        """Bring one graph of a pack into view."""
        self.first_vertex, self.first_edge = self.vertex_starts[index], self.edge_starts[index]
        self.n = self.vertex_starts[index + 1] - self.first_vertex
        self.m = self.edge_starts[index + 1] - self.first_edge
        if self.molecule:
            self.first_mark = self.mark_starts[index]
            self.mark_count = self.mark_starts[index + 1] - self.first_mark
        return 0
