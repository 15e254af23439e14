"""Random curricula whose optimum is known, because a perfectly balanced plan is hidden in them."""

from __future__ import annotations

import numpy as np

from hormiga.curriculum.problem import Course, CurriculumProblem

CREDITS = (2, 9)
PREREQUISITES = 1.5  # per course after the first term, on average


def planted_curriculum(courses: int = 200, terms: int = 12, seed: int = 0) -> CurriculumProblem:
    """The optimal peak is the total of the credits divided by `terms`. There must be a course for every term."""
    rng = np.random.default_rng(seed)
    home = rng.permutation(np.arange(courses) % terms)
    credits = rng.integers(*CREDITS, size=courses, endpoint=True)
    load = round(int(credits.sum()) / terms)
    for term in range(terms):
        members = np.flatnonzero(home == term)
        while gap := load - int(credits[members].sum()):
            adjustable = members if gap > 0 else members[credits[members] > 0]
            step = 1 if gap > 0 else -1  # taken, give or take, by the course furthest from that end of the range
            credits[adjustable[(step * credits[adjustable] + 4 * rng.random(len(adjustable))).argmin()]] += step

    def prerequisites(term: int) -> tuple[tuple[int], ...]:
        recent = np.flatnonzero((home < term) & (home >= term - 2))
        drawn = rng.choice(recent, min(rng.poisson(PREREQUISITES), len(recent)), replace=False)
        return tuple((course,) for course in sorted(drawn.tolist()))

    return CurriculumProblem(
        name=f"Planted balance, {courses} courses",
        courses=tuple(
            Course(f"C{index + 1}", amount, prerequisites=prerequisites(term))
            for index, (amount, term) in enumerate(zip(credits.tolist(), home.tolist(), strict=True))
        ),
        terms=terms,
    )
