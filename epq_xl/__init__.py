"""How long to run a batch on a machine that drifts out of control and makes defects."""

from epq_xl.core.errors import InputError, NoSolutionError
from epq_xl.core.problem import Problem
from epq_xl.core.solve import expected_cost, optimal_run_time

__version__ = "0.1.0"
__all__ = ["InputError", "NoSolutionError", "Problem", "expected_cost", "optimal_run_time"]
