"""Hormiga: delivery routes and balanced curricula.

problem = hormiga.read("stops.csv", vehicles=3)
result = hormiga.solve(problem, time=5)
report = hormiga.check(problem, result)
"""

from typing import TYPE_CHECKING

__all__ = [
    "CurriculumPlan",
    "CurriculumProblem",
    "CurriculumReport",
    "Graduation",
    "InputError",
    "Plan",
    "Problem",
    "Race",
    "Report",
    "Result",
    "Route",
    "RoutingPlan",
    "RoutingProblem",
    "RoutingReport",
    "check",
    "graduation",
    "metrics",
    "plot",
    "race",
    "read",
    "solve",
    "template",
    "write",
]

if TYPE_CHECKING:
    from hormiga.datatypes import (
        CurriculumPlan,
        CurriculumProblem,
        CurriculumReport,
        Graduation,
        Plan,
        Problem,
        Report,
        Route,
        RoutingPlan,
        RoutingProblem,
        RoutingReport,
    )
    from hormiga.lab.race import Race, race
    from hormiga.library import check, graduation, metrics, plot, read, solve, template, write
    from hormiga.result import Result
    from hormiga.text import InputError
else:

    def __getattr__(name: str) -> object:
        """Imports on first use, so that `import hormiga` loads neither numpy nor a solver."""
        if name not in __all__:
            raise AttributeError(f"module 'hormiga' has no attribute {name!r}")
        if name == "InputError":
            from hormiga import text as home
        elif name in ("Race", "race"):
            from hormiga.lab import race as home
        elif name == "Result" or name.islower():
            from hormiga import library as home
        else:
            from hormiga import datatypes as home
        return getattr(home, name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
