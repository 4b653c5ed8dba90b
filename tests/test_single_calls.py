"""One value, a column of them and a stack of matrices all get the same keys."""

import gzip
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

import numpy as np
import pytest

import graphindex as gi
from graphindex.canon import scheme_named
from graphindex.canon.labeling import canonical_labeling
from graphindex.canon.silent import drop_silent


def compounds(data, count):
    with gzip.open(data / "molecules/chembl_20_chiral.smi.gz", "rt") as lines:
        return [line.split()[0] for line in islice(lines, count)]


@pytest.mark.parametrize("ignore", ["", "parent,prototropy"])
def test_one_smiles_gets_the_key_that_it_has_in_a_column(data, ignore):
    texts = ["CC[C@H](O)CC", "CCO[Na]", "C[NH3+].[Cl-]", "OP(O)O", *compounds(data, 400)]
    assert [gi.key(text, ignore) for text in texts] == gi.keys(texts, ignore)


def test_the_steps_for_a_pack_give_the_certificate_of_the_general_ones(data):
    scheme = scheme_named()
    for graph in map(gi.Graph.from_smiles, compounds(data, 200)):
        form, workspace = scheme.form(graph), scheme._workspace(0)
        new_to_old, certificate = canonical_labeling(workspace, drop_silent(workspace, graph))
        assert (form.certificate, form.outline) == (certificate, workspace.outline())
        assert form.new_to_old.tolist() == new_to_old.tolist()


@pytest.mark.parametrize("dtype", [bool, np.uint8, np.int64, float])
def test_a_stack_of_matrices(dtype):
    upper = np.triu(np.random.default_rng(0).random((40, 5, 5)) < 0.5, 1)
    stack = (upper | upper.transpose(0, 2, 1)).astype(dtype)
    stack[1, 2, 2] = 1  # a loop
    stack[2] = np.triu(np.ones((5, 5)), 1)  # directed
    stack[3, 0, 1] = stack[3, 1, 0] = 2  # a label
    stack[4] = 0
    expected = [gi.key(gi.Graph.from_scipy(matrix)) for matrix in stack]
    assert gi.keys(stack) == gi.keys(list(stack)) == expected
    assert gi.keys(np.zeros((2, 1, 1), dtype)) == [gi.key(gi.Graph.from_edges([], 1))] * 2


@pytest.mark.parametrize(
    "edges",
    [[], [(0, 1), [2, 1]], [(0, 2)], [(1, 1), (0, 1)], [(True, 0)], [(-1, 0)], [(0, 2**70)]],
)
@pytest.mark.parametrize("vertices", [None, 0, 2, 4])
def test_a_list_of_edges_is_read_as_any_other_iterable(edges, vertices):
    def read(given):
        try:
            graph = gi.Graph.from_edges(given, vertices)
        except gi.InputError as error:
            return str(error)
        return repr(graph.vertices), graph.edges

    assert read(edges) == read(iter(edges))


def test_threads_get_the_keys_that_one_thread_does(data):
    texts = compounds(data, 1500)
    barrier, expected = threading.Barrier(3), gi.keys(texts)

    def work(step):
        barrier.wait()
        return gi.keys(texts[::step])

    with ThreadPoolExecutor(3) as threads:
        assert list(threads.map(work, [1, -1, 2])) == [expected, expected[::-1], expected[::2]]
