"""Every kind of plant that `simulate` takes, as one function from (x, u) to (next x, y)."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ._arrays import Floats, as_floats, as_vector, expected

Tick = Callable[[Any, Floats], tuple[Any, Any]]


def prepare(plant: Any, x0: Any, dt: float | None, inputs: int) -> tuple[Tick, Any, float | None]:
    """The plant's function, its first state, and the length of a tick if that is known."""
    # Systems come first, since some can also be called, for their frequency response.
    system = plant.to_ss() if hasattr(plant, "to_ss") else plant
    if all(hasattr(system, name) for name in "ABCD"):
        return _linear(system, x0, dt, inputs)
    if not callable(plant):
        raise expected("plant", "a function or a SciPy system", plant)
    if x0 is None:
        return lambda _, u: (None, plant(u)), None, dt

    def tick(x: Floats, u: Floats) -> tuple[Floats, Any]:
        result = plant(x, u)
        if not isinstance(result, tuple) or len(result) != 2:
            raise expected("with x0, the plant's result", "a tuple (next x, y)", result)
        return as_floats(result[0], "the plant's state"), result[1]

    return tick, as_floats(x0, "x0"), dt


def _linear(system: Any, x0: Any, dt: float | None,
            inputs: int) -> tuple[Tick, Floats, float | None]:
    a, b, c, d = (np.atleast_2d(as_floats(getattr(system, name), name)) for name in "ABCD")
    if b.shape[1] != inputs:
        raise ValueError(f"the plant has {b.shape[1]} inputs, but the controller has {inputs}")
    own = getattr(system, "dt", None)  # True for a discrete system whose tick has no length.
    if not own:
        if dt is None:
            raise ValueError("dt is needed, to sample a plant in continuous time")
        from scipy.signal import cont2discrete
        a, b, c, d, _ = cont2discrete((a, b, c, d), dt, method="zoh")
    elif own is not True:
        if dt is not None and not np.isclose(dt, own, atol=0):
            raise ValueError(f"dt is {dt}, but the plant's own is {own}")
        dt = float(own)

    def tick(x: Floats, u: Floats) -> tuple[Floats, Floats]:
        return _product(a, x) + _product(b, u), _product(c, x) + _product(d, u)

    return tick, as_vector(0 if x0 is None else x0, "x0", len(a)), dt


def _product(matrix: Floats, vector: Floats) -> Floats:
    """Summed in order, as the program does it. With `@` the bits would depend on the machine."""
    total = np.zeros(len(matrix))
    for terms in (matrix * vector).T:
        total += terms
    return total
