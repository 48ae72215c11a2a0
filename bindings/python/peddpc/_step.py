"""What a controller returns on each tick."""

from . import _native
from ._arrays import Floats


class Step:
    """The input for the next tick, how it was found, and diagnostics. All of it is yours to keep.

    Attributes:
        input: The input to apply next. It is finite, and within the bounds unless it is safe_input.
        status: How it was found: "priming", "optimal", or another of the manual's statuses.
        constrained: The exclusion constraint was part of the problem, binding or not.
        branch: The side of the plane to which that pushed the input: -1, 1, or 0 if it did not.
        iterations: Changes of the QP's working set.
        cost: The plan's cost, or 0 without a plan.
        innovation: How much of the input the data could not predict, in the unit of epsilon.
        plane_normal, plane_offset: a and c of the plane a @ u + c = 0 of nonexciting inputs.
        sample_rejected: The sample was not finite or out of the sensors' range.
        prediction_error: The outputs' largest distance from the last plan, over their scales.
        condition: A lower estimate of the problem's condition number, or 0 without a plan.
        poorly_conditioned: That is too high for the precision, and tracking suffers.
        activity: "resting", "learning", "relearning" or "probing".
        ready: It has learned enough to control. In manual mode, it can take over.
        spike_ignored: A reading was taken for a wild one, and its prediction was used.
        noise: The standard deviation of a usual prediction_error, as the auto method sees it.
        trip: Why the status is "tripped", such as "output_high" or "blind", or else "none".
        stride: The samples over which an input is held: the setting, or the auto method's choice.
        health: "ok", or "stalled" or "swinging" if the loop has long been failing at its job.
    """

    # The compiled module sets whatever the library reports. A test holds this list to it.
    input: Floats
    status: str
    constrained: bool
    branch: int
    iterations: int
    cost: float
    innovation: float
    plane_offset: float
    sample_rejected: bool
    prediction_error: float
    condition: float
    poorly_conditioned: bool
    activity: str
    ready: bool
    spike_ignored: bool
    noise: float
    trip: str
    stride: int
    health: str
    plane_normal: Floats

    @property
    def advice(self) -> str:
        """What to look into for a trip, a status that lasts or poor health, or else ""."""
        return (_native.TRIP_ADVICE[self.trip] or _native.ADVICE[self.status]
                or _native.HEALTH_ADVICE[self.health])

    def __repr__(self) -> str:
        return f"Step({', '.join(f'{name}={value!r}' for name, value in vars(self).items())})"
