"""`solve_qp` against worked solutions and CVXOPT, whose signs are those of qpsolvers."""

import cvxopt
import numpy as np
import pytest
from scipy import sparse

import peddpc


def test_a_worked_problem():
    # The point nearest to (3, 3, -3) with x0 + x1 = 2, x0 - x1 <= -1 and x2 >= -1.
    result = peddpc.solve_qp(np.eye(3), [-3, -3, 3], G=[1, -1, 0], h=-1, A=[1, 1, 0], b=[2], lb=-1)
    assert result.status == "optimal" and result.iterations == 2
    assert result.x == pytest.approx([0.5, 1.5, -1])
    assert result.obj == pytest.approx(-7.25)
    assert (result.y, result.z) == (pytest.approx([2]), pytest.approx([0.5]))
    assert result.z_box == pytest.approx([0, 0, -2])


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("form", [np.asarray, np.asfortranarray, sparse.csc_matrix])
def test_random_problems(seed, form):
    random = np.random.default_rng(seed)
    root, G, A = (random.normal(size=(rows, 6)) for rows in (9, 8, 2))
    P, q, h, b = root.T @ root, 20 * random.normal(size=6), random.uniform(0.5, 1, 8), np.zeros(2)
    lb, ub = -random.uniform(0.2, 1, 6), random.uniform(0.2, 1, 6)
    problem = P, q, np.vstack([G, np.eye(6), -np.eye(6)]), np.r_[h, ub, -lb], A, b
    expected = cvxopt.solvers.qp(*map(cvxopt.matrix, problem), options=dict(
        show_progress=False, abstol=1e-10, reltol=1e-10))
    x, y, z = (np.ravel(expected[name]) for name in "xyz")

    result = peddpc.solve_qp(form(P), q, form(G), h, form(A), b, lb, ub)

    for ours, theirs in ((result.x, x), (result.y, y), (result.z, z[:8]),
                         (result.z_box, z[8:14] - z[14:])):
        np.testing.assert_allclose(ours, theirs, atol=1e-5)


def test_no_constraints():
    for empty in ({}, dict(G=[], h=[], A=np.empty((0, 2)), b=[])):
        result = peddpc.solve_qp([[2, 1], [1, 2]], [-4, -5], **empty)
        assert result.x == pytest.approx([1, 2])
        assert result.y.size == result.z.size == 0


@pytest.mark.parametrize("problem, status", [
    (dict(G=[1, 1], h=-1, lb=0), "infeasible"),
    (dict(P=[[1, 0], [0, -1]]), "not_convex"),
    (dict(q=[np.nan, 0]), "not_finite"),
])
def test_a_problem_without_a_solution(problem, status):
    result = peddpc.solve_qp(**dict(P=np.eye(2), q=[0, 0]) | problem)
    assert (result.status, result.x, result.z) == (status, None, None)


def test_the_iteration_limit():
    result = peddpc.solve_qp(np.eye(5), np.ones(5), lb=0, iteration_limit=2)
    assert result.status == "iteration_limit" and sorted(result.x) == [-1, -1, -1, 0, 0]


@pytest.mark.parametrize("problem, message", [
    (dict(P=np.ones((2, 3))), "P must be square"),
    (dict(P=np.empty((0, 0)), q=[]), "variables must be 1 to 4096"),
    (dict(q=[1, 2, 3]), r"q must have shape \(2,\), not \(3,\)"),
    (dict(G=np.eye(2)), "G and h must be given together"),
    (dict(b=[1]), "A and b must be given together"),
    (dict(G=np.eye(3), h=np.ones(3)), "G must have 2 columns"),
    (dict(G=np.ones((65537, 2)), h=1), "rows must be 0 to 65536"),
    (dict(A=np.eye(2), b=[1]), "b must have shape"),
    (dict(ub="1"), "ub must be a real number"),
    (dict(iteration_limit=-1), "iteration_limit must not be negative"),
])
def test_a_malformed_problem(problem, message):
    with pytest.raises(ValueError, match=message):
        peddpc.solve_qp(**dict(P=np.eye(2), q=[0, 0]) | problem)
