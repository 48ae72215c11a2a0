"""The library's QP solver, with the arguments and the signs of the qpsolvers package."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Floats, as_floats, as_integer, as_vector


@dataclass(frozen=True, eq=False, kw_only=True)
class QpResult:
    """What `solve_qp` found. At the optimum, P @ x + q + G.T @ z + A.T @ y + z_box = 0.

    Attributes:
        status: "optimal", "infeasible", "not_convex", "not_finite", "iteration_limit" or
            "inaccurate".
        x: The solution. It is None, like the next four, unless the status is "optimal",
            "iteration_limit" or "inaccurate". With the last two, x breaks some constraints.
        obj: The cost at x.
        y: The multipliers of A @ x = b.
        z: Those of G @ x <= h, which are not negative.
        z_box: Those of the bounds: negative at `lb`, and positive at `ub`.
        iterations: Changes of the working set.
    """

    status: str
    x: Floats | None = None
    obj: float | None = None
    y: Floats | None = None
    z: Floats | None = None
    z_box: Floats | None = None
    iterations: int


def solve_qp(P: ArrayLike, q: ArrayLike, G: ArrayLike | None = None, h: ArrayLike | None = None,
             A: ArrayLike | None = None, b: ArrayLike | None = None, lb: ArrayLike | None = None,
             ub: ArrayLike | None = None, *, iteration_limit: int = 0) -> QpResult:
    """Minimises x @ P @ x / 2 + q @ x, subject to G @ x <= h, A @ x = b and lb <= x <= ub.

    P must be positive definite. A vector for G or A is one row, a bound may be infinite, and a
    sparse matrix is made dense. An `iteration_limit` of 0 chooses one from the sizes. Shapes that
    disagree raise ValueError; a problem without a solution returns its status.
    """
    hessian = np.atleast_2d(as_floats(P, "P"))
    size = len(hessian)
    if hessian.shape != (size, size):
        raise ValueError(f"P must be square, not of shape {hessian.shape}")
    inequalities, upper = _constraints(G, h, "G", "h", size)
    equalities, values = _constraints(A, b, "A", "b", size)
    limit = as_integer(iteration_limit, "iteration_limit")
    if limit < 0:
        raise ValueError("iteration_limit must not be negative")

    status, x, cost, multipliers, z_box, iterations = _native.solve_qp(
        hessian, as_vector(q, "q", size), np.vstack([inequalities, equalities]).T,
        np.concatenate([np.full_like(upper, -np.inf), values]), np.concatenate([upper, values]),
        as_vector(-np.inf if lb is None else lb, "lb", size),
        as_vector(np.inf if ub is None else ub, "ub", size), limit)
    if x.size == 0:
        return QpResult(status=status, iterations=iterations)
    return QpResult(status=status, x=x, obj=cost, y=multipliers[len(upper):],
                    z=multipliers[:len(upper)], z_box=z_box, iterations=iterations)


def _constraints(matrix: ArrayLike | None, bound: ArrayLike | None, matrix_name: str,
                 bound_name: str, size: int) -> tuple[Floats, Floats]:
    if (matrix is None) != (bound is None):
        raise ValueError(f"{matrix_name} and {bound_name} must be given together")
    if matrix is None:
        return np.empty((0, size)), np.empty(0)
    rows = as_floats(matrix, matrix_name)
    rows = np.empty((0, size)) if rows.shape == (0,) else np.atleast_2d(rows)
    if rows.shape[1] != size:
        raise ValueError(f"{matrix_name} must have {size} columns, as P has, not {rows.shape[1]}")
    return rows, as_vector(bound, bound_name, len(rows))
