"""What a problem carries of real roads, from a street map or a server.

`problem.roads` is JSON. `map` or `server` names where its matrices came from, and `speed` is the one that they
replaced. `modes` gives the mode of travel behind each profile, with "" for the problem's own matrices. `legs` holds
shapes. `credit` is there whenever anything in the problem derives from OpenStreetMap; `invented` says that
the map does not.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from hormiga.text import Text

if TYPE_CHECKING:
    from hormiga.routing.problem import RoutingProblem

CREDIT = Text("© OpenStreetMap contributors (ODbL)", "© colaboradores de OpenStreetMap (ODbL)")
CREDIT_URL = "https://www.openstreetmap.org/copyright"
DEFAULT_SPEED = 40.0  # km/h, along straight lines

_ABOUT = Text("Roads: ", "Caminos: ")


def credit(problem: RoutingProblem) -> Text | None:
    """What must go with anything that shows or exports this problem."""
    signs = {"credit", "server"} if problem.roads.get("invented") else {"credit", "server", "map"}
    return CREDIT if problem.roads.keys() & signs else None


def source_of(problem: RoutingProblem) -> str | None:
    """The map or the server that the problem's matrices came from, if they came from one."""
    source = problem.roads.get("map", problem.roads.get("server"))
    has_all = all(each is not None for each in (problem.coordinates, problem.distances, problem.durations))
    return source if isinstance(source, str) and has_all else None


def note(en: str, es: str) -> Text:
    """A note that holds until the problem's distances next change."""
    return Text(f"{_ABOUT}{en}", f"{_ABOUT.es}{es}")


def is_about_matrix(note: str) -> bool:
    """Whether a note stops being true when the matrices come or go."""
    return note.startswith(
        (_ABOUT, "Distance matrix: ", "Time matrix: ", "The distances were", "The travel times were")
    )
