"""What counts as a number or an array of numbers. Nothing is read as a number that is not one."""

import math
import numbers
import reprlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

# The largest matrix that the QP solver takes. A view can claim any size without having the memory.
MAX_NUMBERS = 4096 * 65536


def expected(name: str, wanted: str, value: object) -> ValueError:
    return ValueError(f"{name} must be {wanted}, not {reprlib.repr(value)}")


def as_floats(value: Any, name: str, wanted: str = "a real number or an array of them") -> Floats:
    """A new float64 array of up to two axes. A masked number becomes NaN."""
    if hasattr(value, "toarray"):  # A sparse matrix.
        _check_shape(value.shape, name)
        value = value.toarray()
    try:
        array = np.asanyarray(value)
    except (TypeError, ValueError) as error:
        raise expected(name, "a regular array of numbers", value) from error
    _check_shape(array.shape, name)

    plain = np.asarray(array)
    try:
        if plain.dtype.kind == "O" and all(isinstance(x, numbers.Number) for x in plain.flat):
            plain = plain.astype(complex)
    except (OverflowError, TypeError, ValueError) as error:
        raise expected(name, "within the range of a float", value) from error
    if plain.dtype.kind == "c" and not plain.imag.any():
        plain = plain.real
    if plain.dtype.kind not in "biuf":
        raise expected(name, wanted, value)

    floats = np.array(plain, dtype=np.float64, order="C")
    if hasattr(array, "mask"):
        floats[array.mask] = np.nan
    return floats


def as_vector(value: Any, name: str, size: int) -> Floats:
    """`size` numbers, from a vector, a row, a column, or one number for all."""
    array = as_floats(value, name)
    if array.ndim == 0:
        return np.full(size, array)
    if array.size != size or (array.ndim == 2 and 1 not in array.shape):
        raise ValueError(f"{name} must have shape ({size},), not {array.shape}")
    return array.ravel()


def as_number(value: Any, name: str) -> float:
    array = as_floats(value, name, "a number")
    if array.ndim > 0 or isinstance(value, (bool, np.bool_)):
        raise expected(name, "a number", value)
    return float(array)


def as_integer(value: Any, name: str) -> int:
    """A float will do if it is whole, as in a scenario file."""
    number = as_number(value, name)
    if not number.is_integer():
        raise expected(name, "a whole number", value)
    return int(number)


def as_flag(value: Any, name: str) -> bool:
    if not isinstance(value, (int, np.integer, np.bool_)) or value not in (0, 1):
        raise expected(name, "True or False", value)
    return bool(value)


def _check_shape(shape: tuple[int, ...], name: str) -> None:
    if len(shape) > 2:
        raise ValueError(f"{name} must have at most two axes, not shape {shape}")
    if max((*shape, math.prod(shape))) > MAX_NUMBERS:
        raise ValueError(f"{name} is too large, with shape {shape}")
