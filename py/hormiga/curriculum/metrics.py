"""Structural metrics of Heileman, Abdallah, Slim and Hickman, "Curricular Analytics". Terms play no part.

The graph has an edge to each course from every requisite that it lists, alternatives included. Where requisites are
mutual, only the edge from the course that stands first in the file is kept, so that paths stay finite.
"""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import Any

from hormiga.curriculum.graph import components
from hormiga.curriculum.problem import CurriculumProblem


@dataclass(frozen=True)
class Scores:
    blocking: int  # the courses that depend on it
    delay: int  # the courses on the longest path through it
    centrality: int  # the summed lengths of the source-to-sink paths that pass through it
    complexity: float  # blocking + delay; two thirds of that for quarters


@dataclass(frozen=True)
class Metrics:
    courses: tuple[Scores, ...]
    total: Scores

    def to_dict(self, problem: CurriculumProblem) -> dict[str, Any]:
        rows = zip(problem.courses, self.courses, strict=True)
        return {
            "courses": [{"id": course.id, **asdict(scores)} for course, scores in rows],
            "total": asdict(self.total),
        }


def metrics(problem: CurriculumProblem) -> Metrics:
    order, successors = _acyclic(problem)
    predecessors: list[list[int]] = [[] for _ in order]
    reachable = [0] * len(order)  # a bit per course
    for course in reversed(order):
        for later in successors[course]:
            predecessors[later].append(course)
            reachable[course] |= reachable[later] | 1 << later
    arriving, leaving = _paths(order, predecessors), _paths(order[::-1], successors)
    scores = []
    for course, ((ins, in_length, in_longest), (outs, out_length, out_longest)) in enumerate(
        zip(arriving, leaving, strict=True)
    ):
        blocking, delay = reachable[course].bit_count(), in_longest + out_longest - 1
        inner = predecessors[course] and successors[course]
        centrality = in_length * outs + out_length * ins - ins * outs if inner else 0
        complexity = round((blocking + delay) * 2 / 3, 1) if problem.system == "quarter" else blocking + delay
        scores.append(Scores(blocking, delay, centrality, complexity))
    totals = (round(sum(getattr(each, name) for each in scores), 1) for name in vars(scores[0]))
    return Metrics(tuple(scores), Scores(*totals))


def _acyclic(problem: CurriculumProblem) -> tuple[list[int], list[list[int]]]:
    """The courses in an order that every kept edge follows, and those edges."""
    successors: list[set[int]] = [set() for _ in problem.courses]
    for index, course in enumerate(problem.courses):
        for other in course.requisites:
            successors[other].add(index)
    order = [course for group in components(successors) for course in group]
    position = {course: at for at, course in enumerate(order)}
    return order, [[b for b in later if position[b] > position[a]] for a, later in enumerate(successors)]


def _paths(order: list[int], feeders: list[list[int]]) -> list[tuple[int, int, int]]:
    """For the maximal paths that end at each course: how many, their summed length, and the longest."""
    paths = [(1, 1, 1)] * len(order)
    for course in order:
        if feeders[course]:
            counts, lengths, longest = zip(*(paths[other] for other in feeders[course]), strict=True)
            paths[course] = (sum(counts), sum(lengths) + sum(counts), max(longest) + 1)
    return paths
