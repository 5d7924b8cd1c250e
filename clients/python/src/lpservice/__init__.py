"""Finds x = f(x) with one call, through an LpService server: ``lpservice.fixed_point(f, x0)``."""

from ._errors import InvalidRequest, ServiceError, ServiceUnavailable
from ._job import Job
from ._results import AllFixedPoints, Box, Enclosure, ProvedPoint, Result, Stability
from ._solve import all_fixed_points, fixed_point, resume, start

__all__ = [
    "AllFixedPoints", "Box", "Enclosure", "InvalidRequest", "Job", "ProvedPoint", "Result", "ServiceError", "ServiceUnavailable",
    "Stability", "all_fixed_points", "fixed_point", "resume", "start",
]
