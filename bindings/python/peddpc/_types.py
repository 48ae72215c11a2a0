"""The keywords as type checkers and editors see them. Nothing here counts at run time.

A test holds these lists to the library's.
"""

from typing import Literal, TypedDict

from numpy.typing import ArrayLike

When = Literal["earlier", "just_now"]
Kind = Literal["exact", "compact"]


class Settings(TypedDict, total=False):
    output_weight: ArrayLike | None
    input_weight: ArrayLike | None
    move_weight: ArrayLike | None
    terminal_weight: float | None
    lambda_alpha: float | None
    lambda_sigma: float | None
    input_min: ArrayLike | None
    input_max: ArrayLike | None
    input_polytope: ArrayLike | None
    input_polytope_max: ArrayLike | None
    input_rate_max: ArrayLike | None
    output_min: ArrayLike | None
    output_max: ArrayLike | None
    output_polytope: ArrayLike | None
    output_polytope_max: ArrayLike | None
    output_margin: ArrayLike | None
    priming_min: ArrayLike | None
    priming_max: ArrayLike | None
    seed: int | None
    epsilon: float | None
    excitation_level: float | None
    data: Literal["sliding", "fixed"] | None
    input_scale: ArrayLike | None
    input_offset: ArrayLike | None
    output_scale: ArrayLike | None
    output_offset: ArrayLike | None
    disturbance_scale: ArrayLike | None
    disturbance_offset: ArrayLike | None
    sensor_min: ArrayLike | None
    sensor_max: ArrayLike | None
    iteration_limit: int | None
    start_input: ArrayLike | None
    stride: int | None
    trip_min: ArrayLike | None
    trip_max: ArrayLike | None
    blind_limit: int | None
    priming_limit: int | None
    saturation_limit: int | None
    saturation_margin: ArrayLike | None
    safe_input: ArrayLike | None
    output_period: ArrayLike | None
    spike_limit: ArrayLike | None
    input_step: ArrayLike | None
    input_hold: int | None


class Keywords(Settings, total=False):
    method: Literal["window", "auto"] | None
    inputs: int
    outputs: int
    order: int | None
    horizon: int | None
    window: int | None
    form: Literal["absolute", "affine", "incremental"] | None
    terminal: Literal["setpoint", "steady", "none"] | None
    disturbances: int | None
    precision: Literal["double", "float"] | None
