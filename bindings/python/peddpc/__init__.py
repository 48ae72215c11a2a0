"""Data-driven predictive control: the controller that runs in firmware, from NumPy.

`Controller` learns a plant from its inputs and outputs while it controls it, `simulate` closes the
loop on a model, and `solve_qp` is the controller's QP solver by itself.
"""

from ._controller import Controller
from ._model import Model
from ._native import VERSION as _VERSION
from ._qp import QpResult, solve_qp
from ._simulation import Run, simulate
from ._step import Step

__all__ = ["Controller", "Model", "QpResult", "Run", "Step", "simulate", "solve_qp"]
__version__: str = _VERSION

# A pickle names its class by module, and must outlive the private ones.
for _name in __all__:
    globals()[_name].__module__ = __name__
