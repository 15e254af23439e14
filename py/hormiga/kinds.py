"""What a kind of problem provides, and the only place that tells routes from curricula.

Each function imports what it needs when it is first called, so that one kind never pays for loading the other.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Protocol, TypeVar, cast

from hormiga.outcome import CurriculumOutcome, Outcome, Plan, Problem, Report, RoutingOutcome
from hormiga.text import InputError, Json, Options, Text

if TYPE_CHECKING:
    from hormiga.curriculum.plan import CurriculumPlan
    from hormiga.curriculum.problem import CurriculumProblem
    from hormiga.curriculum.report import CurriculumReport
    from hormiga.doubts import Fate
    from hormiga.formats.parsing.source import Source
    from hormiga.method import Method
    from hormiga.routing.plan import RoutingPlan
    from hormiga.routing.problem import RoutingProblem
    from hormiga.routing.report import RoutingReport
    from hormiga.views.view import View

ProblemT = TypeVar("ProblemT", bound="Problem")
PlanT = TypeVar("PlanT", bound="Plan")
ReportT = TypeVar("ReportT", bound="Report")

ATTACHMENTS = ("distances", "durations", "fleet")  # the options whose value is a further file


class Kind(Protocol[ProblemT, PlanT, ReportT]):
    name: str  # as documents spell it
    title: Text
    plan_field: str  # the field of a result document that holds the plan
    methods: tuple[str, ...]
    exports: tuple[str, ...]  # the formats of a plan, besides JSON and pictures
    problem_exports: tuple[str, ...]  # those of them that need no plan

    def require(self, problem: Problem) -> ProblemT:
        """The problem, for work that only this kind has."""
        if problem.kind != self.name:
            other = KINDS[problem.kind].title
            en = f"This is only for {self.title}, and this file is for {other}. Choose another."
            raise InputError(Text(en, f"Esto es solo para {self.title.es}, y el archivo es de {other.es}. Elija otro."))
        return cast(ProblemT, problem)

    def features(self) -> Mapping[str, Text]:
        """The name of each feature that a problem may use."""

    def method(self, name: str) -> Method:
        """One of `methods`."""

    def with_options(self, problem: ProblemT, options: Options, given: Options) -> ProblemT:
        """The problem as the user's options change it. `given` has those that its reader took too."""

    def reviewed(self, problem: ProblemT) -> ProblemT:
        """The problem with the doubts that remain once every option is applied."""

    def fates(self, problem: ProblemT) -> tuple[Fate, ...]:
        """What became of each column, if it was read from a sheet."""

    def is_plan(self, value: object) -> bool: ...

    def existing_plan(self, problem: ProblemT) -> PlanT | None:
        """The plan that came in the problem's own file."""

    def start_plan(self, problem: ProblemT) -> PlanT | None:
        """The plan that a search goes on from when it is given none."""

    def as_listed(self, plan: PlanT) -> PlanT:
        """The plan without the parts that a result document leaves out."""

    def check(self, problem: ProblemT, plan: PlanT) -> ReportT: ...

    def is_complete(self, report: ReportT) -> bool:
        """Whether a valid plan does all the work. One that leaves some out is never called optimal."""

    def explain(self, problem: ProblemT) -> list[Text]:
        """The reasons why no plan can exist; none if one may."""

    def recostings(self, problem: ProblemT, plan: PlanT) -> dict[str, float]:
        """What the plan costs under each convention that its author may have used, by the flag that chooses it."""

    def from_dict(self, document: Json) -> ProblemT: ...

    def to_dict(self, problem: ProblemT) -> Json: ...

    def plan_from_dict(self, problem: ProblemT, document: Json) -> PlanT: ...

    def read_plan(self, problem: ProblemT, source: Source) -> PlanT | None:
        """The plan in a file that is not JSON, or None if it holds none."""

    def result_fields(self, outcome: Outcome[ProblemT, PlanT, ReportT]) -> Json: ...

    def export(self, outcome: Outcome[ProblemT, PlanT, ReportT], format: str, language: str) -> bytes: ...

    def view(self) -> View[ProblemT, ReportT]:
        """How its problems and plans are shown to people."""


class Routing(Kind["RoutingProblem", "RoutingPlan", "RoutingReport"]):
    name = "routing"
    title = Text("routing", "rutas")
    plan_field = "routes"
    methods = ("auto", "ants", "pareto-ants", "cultural", "tabu", "exhaustive")
    exports = ("sol", "csv", "xlsx", "geojson", "gpx", "html", "zip", "vroom")
    problem_exports = ()

    def features(self) -> Mapping[str, Text]:
        from hormiga.routing.problem import FEATURES

        return FEATURES

    def method(self, name: str) -> Method:
        match name:
            case "ants":
                from hormiga.routing.methods.ants import METHOD
            case "pareto-ants":
                from hormiga.routing.methods.pareto_ants import METHOD
            case "cultural":
                from hormiga.routing.methods.cultural import METHOD
            case "tabu":
                from hormiga.routing.methods.tabu import METHOD
            case "exhaustive":
                from hormiga.routing.methods.exhaustive import METHOD
            case _:
                from hormiga.routing.search.auto import METHOD
        return METHOD

    def with_options(self, problem: RoutingProblem, options: Options, given: Options) -> RoutingProblem:
        from hormiga.routing.options import apply_options

        rest = dict(options)
        for option in filter(options.__contains__, ATTACHMENTS):
            from hormiga.formats.routing.sheets.attachments import attach

            rest.pop("decimal", None)
            if option == "fleet":
                rest.pop("columns", None)
            reading = {key: given.get(key) for key in ("decimal", "columns")}
            problem = attach(problem, **{option: rest.pop(option)}, **reading)
        return apply_options(problem, **rest) if rest else problem

    def reviewed(self, problem: RoutingProblem) -> RoutingProblem:
        if not problem.fates:
            return problem
        from hormiga.formats.routing.sheets.review import review, with_named_vans

        return review(with_named_vans(problem))

    def fates(self, problem: RoutingProblem) -> tuple[Fate, ...]:
        return problem.fates

    def is_plan(self, value: object) -> bool:
        from hormiga.routing.plan import RoutingPlan

        return isinstance(value, RoutingPlan)

    def existing_plan(self, problem: RoutingProblem) -> RoutingPlan | None:
        return problem.start_plan

    start_plan = existing_plan

    def as_listed(self, plan: RoutingPlan) -> RoutingPlan:
        return dataclasses.replace(plan, routes=tuple(route for route in plan.routes if route.stops))

    def check(self, problem: RoutingProblem, plan: RoutingPlan) -> RoutingReport:
        from hormiga.routing.check import check

        return check(problem, plan)

    def is_complete(self, report: RoutingReport) -> bool:
        return not report.missing

    def explain(self, problem: RoutingProblem) -> list[Text]:
        from hormiga.routing.explain import explain

        return explain(problem)

    def recostings(self, problem: RoutingProblem, plan: RoutingPlan) -> dict[str, float]:
        from hormiga.routing.metric import ROUNDINGS

        rounded = {rule: dataclasses.replace(problem, rounding=rule) for rule in ROUNDINGS}
        return {f"--rounding {rule}": self.check(variant, plan).cost for rule, variant in rounded.items()}

    def from_dict(self, document: Json) -> RoutingProblem:
        from hormiga.formats.routing.routing_json import from_dict

        return from_dict(document)

    def to_dict(self, problem: RoutingProblem) -> Json:
        from hormiga.formats.routing.routing_json import to_dict

        return to_dict(problem)

    def plan_from_dict(self, problem: RoutingProblem, document: Json) -> RoutingPlan:
        from hormiga.formats.routing.plans import from_dict

        return from_dict(problem, document)

    def read_plan(self, problem: RoutingProblem, source: Source) -> RoutingPlan | None:
        from hormiga.formats.routing.plans import read

        return read(problem, source)

    def result_fields(self, outcome: RoutingOutcome) -> Json:
        from hormiga.routing.result import result_fields

        return result_fields(outcome.problem, outcome.report, outcome.front)

    def export(self, outcome: RoutingOutcome, format: str, language: str) -> bytes:
        from hormiga.formats.routing.exports.route_exports import write
        from hormiga.formats.routing.plans import write_solution

        return write_solution(outcome) if format == "sol" else write(outcome, format, language)

    def view(self) -> View[RoutingProblem, RoutingReport]:
        from hormiga.views import routes

        return routes


class Curriculum(Kind["CurriculumProblem", "CurriculumPlan", "CurriculumReport"]):
    name = "curriculum"
    title = Text("curricula", "planes de estudio")
    plan_field = "terms"
    methods = ("auto", "ants")
    problem_exports = ("csv", "xlsx", "curricular-analytics")
    exports = (*problem_exports, "html")

    def features(self) -> Mapping[str, Text]:
        from hormiga.curriculum.problem import FEATURES

        return FEATURES

    def method(self, name: str) -> Method:
        match name:
            case "ants":
                from hormiga.curriculum.methods.ants import METHOD
            case _:
                from hormiga.curriculum.search.auto import METHOD
        return METHOD

    def with_options(self, problem: CurriculumProblem, options: Options, given: Options) -> CurriculumProblem:
        from hormiga.curriculum.options import apply_options

        return apply_options(problem, **options)

    def reviewed(self, problem: CurriculumProblem) -> CurriculumProblem:
        return problem

    def fates(self, problem: CurriculumProblem) -> tuple[Fate, ...]:
        return problem.fates

    def is_plan(self, value: object) -> bool:
        from hormiga.curriculum.plan import CurriculumPlan

        return isinstance(value, CurriculumPlan)

    def existing_plan(self, problem: CurriculumProblem) -> CurriculumPlan | None:
        return problem.existing_plan

    def start_plan(self, problem: CurriculumProblem) -> CurriculumPlan | None:
        return None  # its solvers read the existing plan from the courses

    def as_listed(self, plan: CurriculumPlan) -> CurriculumPlan:
        return plan

    def check(self, problem: CurriculumProblem, plan: CurriculumPlan) -> CurriculumReport:
        from hormiga.curriculum.check import check

        return check(problem, plan)

    def is_complete(self, report: CurriculumReport) -> bool:
        return True

    def explain(self, problem: CurriculumProblem) -> list[Text]:
        from hormiga.curriculum.explain import explain

        return explain(problem)

    def recostings(self, problem: CurriculumProblem, plan: CurriculumPlan) -> dict[str, float]:
        return {}

    def from_dict(self, document: Json) -> CurriculumProblem:
        from hormiga.formats.curriculum.curriculum_json import from_dict

        return from_dict(document)

    def to_dict(self, problem: CurriculumProblem) -> Json:
        from hormiga.formats.curriculum.curriculum_json import to_dict

        return to_dict(problem)

    def plan_from_dict(self, problem: CurriculumProblem, document: Json) -> CurriculumPlan:
        from hormiga.formats.curriculum.curriculum_json import plan_from_dict

        return plan_from_dict(problem, document)

    def read_plan(self, problem: CurriculumProblem, source: Source) -> CurriculumPlan | None:
        from hormiga.formats.curriculum.curriculum_exports import read_plan

        return read_plan(problem, source)

    def result_fields(self, outcome: CurriculumOutcome) -> Json:
        from hormiga.curriculum.result import result_fields

        return result_fields(outcome.problem, outcome.report, outcome.front)

    def export(self, outcome: CurriculumOutcome, format: str, language: str) -> bytes:
        from hormiga.formats.curriculum.curriculum_exports import write

        return write(outcome, format, language)

    def view(self) -> View[CurriculumProblem, CurriculumReport]:
        from hormiga.views import courses

        return courses


# A problem's class names its kind, which ties the three types together where a type checker cannot.
AnyKind = Kind[Any, Any, Any]

ROUTING, CURRICULUM = Routing(), Curriculum()
KINDS: dict[str, AnyKind] = {ROUTING.name: ROUTING, CURRICULUM.name: CURRICULUM}


def kind_of(problem: Problem) -> AnyKind:
    return KINDS[problem.kind]


def implied_by(document: Mapping[str, object]) -> AnyKind:
    """The kind of an instance document that states none."""
    return CURRICULUM if "courses" in document else ROUTING
