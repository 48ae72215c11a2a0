"""Every form of an array is read correctly, and nothing else harms the interpreter."""

import array
import collections
import contextlib
import copy
import decimal
import fractions
import gc
import inspect
import sys
import threading

import numpy as np
import pytest

import peddpc
from support import SMALL, assert_same_bits, drive, recording, small


def unaligned(values):
    values = np.array(values, float)
    return np.frombuffer(b"\0" + values.tobytes(), offset=1).reshape(values.shape)


LAYOUTS = {
    "list": lambda a: a.tolist(),
    "fortran": np.asfortranarray,
    "strided": lambda a: np.repeat(a, 3, axis=-1)[..., ::3],
    "reversed": lambda a: np.flip(np.flip(a).copy()),
    "unaligned": unaligned,
    "masked": np.ma.array,
    "memoryview": memoryview,
    **{str(np.dtype(kind)): lambda a, kind=kind: a.astype(kind)
       for kind in ("f2", "f4", ">f4", ">f8", "g", "i1", ">i4", "u8", "c16", "O")},
}


def read_back(value, precision="double"):
    """In manual mode a step returns the input that it was given."""
    controller = small(input_min=-200, input_max=200, precision=precision)
    controller.set_manual(True)
    return list(controller.step(value, [0, 0]).input)


@pytest.mark.parametrize("precision", ["double", "float"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_any_layout_of_a_vector_and_of_a_recording(layout, precision):
    assert read_back(LAYOUTS[layout](np.array([3.0, 100.0])), precision) == [3, 100]
    inputs, outputs = np.random.default_rng(0).integers(0, 100, (2, 60, 2)).astype(float)
    plain, other = small(precision=precision), small(precision=precision)
    plain.load(inputs, outputs)
    other.load(LAYOUTS[layout](inputs), LAYOUTS[layout](outputs))
    assert other.save() == plain.save()
    assert inputs[-1].astype("f4" if precision == "float" else "f8").tobytes() in other.save()


@pytest.mark.parametrize("value", [
    (1.0, 0.0), [1, 0], [1.0, 0], [[1], [0]], np.array([[1.0, 0.0]]), np.array([[1.0], [0.0]]),
    range(1, -1, -1), [True, False], [np.float32(1), np.int8(0)], [np.array(1.0), np.array(0.0)],
    array.array("h", [1, 0]), collections.deque([1, 0]),
    [fractions.Fraction(1), decimal.Decimal(0)],
], ids=repr)
def test_other_ways_to_write_a_vector(value):
    assert read_back(value) == [1, 0]


def test_a_broadcast_view():
    assert read_back(np.broadcast_to(2.0, 2)) == [2, 2]


@pytest.mark.parametrize("measured", [[np.nan, 0], [np.inf, 0.0],
                                      np.ma.array([1.0, 2.0], mask=[0, 1])])
def test_a_lost_reading_is_a_rejected_sample(measured):
    step = small().step([0, 0], measured)
    assert step.sample_rejected and np.isfinite(step.input).all()


def endless():
    items = []
    items.append(items)
    return items


NOT_NUMBERS = [
    None, "12", ["1", "2"], b"12", [None, 1.0], [1j, 0], [[1], [2, 3]], {1, 2}, {0: 1, 1: 2}, len,
    object(), np.zeros(2, "M8[s]"), np.zeros(2, "m8[s]"), np.zeros(2, "f8,f8"), np.zeros((1, 1, 2)),
    [10**400, 0], np.broadcast_to(0.0, 2**40), np.broadcast_to(0.0, (2**20, 2**20)),
    np.empty((2**40, 0)), endless(),
]
ODD_NUMBERS = [np.nan, -np.inf, 1e308, -1, 0, 2**31, 2**64, True, [], [[]], np.empty((0, 2)),
               np.empty((2, 0)), np.zeros(17), np.full((60, 2), 1e200), np.ones((65, 2)), "\ud800"]


@pytest.mark.parametrize("value", NOT_NUMBERS, ids=lambda value: type(value).__name__)
def test_what_is_not_a_vector_of_numbers_is_refused(value):
    with pytest.raises(ValueError, match="^measured "):
        small().step([0, 0], value)


@pytest.mark.parametrize("precision", ["double", "float"])
def test_any_value_of_any_keyword_is_refused_or_gives_a_finite_input(precision):
    for name in inspect.signature(peddpc.Controller).parameters:
        for value in NOT_NUMBERS + ODD_NUMBERS:
            try:
                controller = peddpc.Controller(**SMALL | {"precision": precision, name: value})
            except ValueError:
                continue
            assert np.isfinite(controller.step([0, 0], [0, 0]).input).all()


@pytest.mark.parametrize("method, arguments", [
    ("step", dict(applied_input=[0, 0], measured=[0, 0])),
    ("set_setpoint", dict(input=[0, 0], output=[0, 0])),
    ("set_reference", dict(inputs=[[0, 0]], outputs=[[0, 0]])),
    ("set_input_bounds", dict(min=-1, max=1)),
    ("set_output_bounds", dict(min=-9, max=9)),
    ("set_learning", dict(on=True)),
    ("set_manual", dict(on=True)),
    ("load", dict(inputs=recording(60)[0], measured=recording(60)[1], when="earlier")),
    ("save", dict(kind="exact")),
    ("restore", dict(snapshot=b"", when="earlier")),
    ("__setstate__", dict(state={})),
])
def test_any_argument_of_any_call_leaves_a_working_controller(method, arguments):
    trained = small(output_max=9)
    drive(trained, 55)
    for name in arguments:
        for value in NOT_NUMBERS + ODD_NUMBERS:
            controller = copy.copy(trained)
            with contextlib.suppress(ValueError):
                getattr(controller, method)(**arguments | {name: value})
            assert np.isfinite(controller.step([0, 0], [0, 0]).input).all()


def test_a_controller_that_was_never_initialised():
    with pytest.raises(AttributeError):
        peddpc.Controller.__new__(peddpc.Controller).step([0, 0], [0, 0])


def test_an_argument_that_reconfigures_the_controller_while_it_is_read():
    controller = small()

    class Meddler:
        def __array__(self, *_, **__):
            controller.configure(inputs=1, outputs=1)
            gc.collect()
            return np.zeros(2)

    assert controller.step(Meddler(), [0, 0]).input.shape == (2,)
    assert controller.input.shape == (1,)


def test_threads_that_share_a_controller_take_turns():
    shared, alone = small(), small()

    def steps(controller, count):
        for _ in range(count):
            controller.step([0, 0], [0, 0])

    threads = [threading.Thread(target=steps, args=(shared, 500)) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    steps(alone, 2000)
    assert_same_bits(shared.input, alone.input)


def test_calls_leak_no_objects():
    u, y = np.zeros(2), [0, 0]

    def work():
        controller = small(move_weight=[1, 1])
        controller.step(u, y)
        copy.copy(controller).retune(epsilon=0.02)
        peddpc.solve_qp(np.eye(2), u)
        with contextlib.suppress(ValueError):
            controller.step(u, "no")

    def held():
        gc.collect()
        shared = (u, y, None, True, False, peddpc.Step, peddpc._native.DoubleController)
        return np.array([sys.getallocatedblocks(), *map(sys.getrefcount, shared)])

    for _ in range(200):  # Caches fill.
        work()
    before = held()
    for _ in range(400):
        work()
    assert np.all(abs(held() - before) < 200)
