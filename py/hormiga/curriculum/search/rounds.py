"""Rounds of annealing and of corridors, each followed by a stint of exact search."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from hormiga.curriculum.bounds import degree_bounds, lower_bound
from hormiga.curriculum.model import Model, terms_in
from hormiga.curriculum.search.anneal import Annealer
from hormiga.curriculum.search.corridor import Corridor
from hormiga.curriculum.search.exact import Ceilings, Tree
from hormiga.curriculum.search.explore import FINAL_STRICTNESS, Explorer
from hormiga.curriculum.search.nearby import Nearby
from hormiga.curriculum.search.record import Record
from hormiga.curriculum.search.schedules import schedule
from hormiga.curriculum.search.start import level_terms
from hormiga.curriculum.search.surfaces import Foresight
from hormiga.curriculum.search.tables import Tables
from hormiga.curriculum.search.walk import Walker
from hormiga.pacing import Work

ROUND_GROWTH = 1.25
MOST_SHAKES = 40  # of one line of plans, with degrees
LONGEST_ROUND = 8  # times the first
SMALL = 60  # units; beyond this, the exact search gets less of each round
LENIENT_SIZE = 300  # units; with more, mild fines would leave some requisite broken at every moment
MOVES_PATIENCE = 3  # times that for evenness
WIDTH = 250  # cuts after each term, in an ordinary corridor
WIDEST = 4000
CORRIDORS = 3  # per round
MOST_RUNGS = 10
RUNG_NODES = 60


class Rounds:
    def __init__(self, model: Model, patience: int, nodes: int, rng: np.random.Generator) -> None:
        self.model, self.patience, self.rng = model, patience, rng
        self.degrees = bool(model.problem.degrees)
        self.tables = Tables(model)
        self.record, self.tree = Record(self.tables), Tree(self.tables, rng)
        self.bound = 0.0  # on the cost of any plan, in the units of `Score.cost`
        self.impossible = False
        self._homes = self.tables.shifts[:-1].argmin(axis=1).tolist()
        self._nodes = nodes
        self._proof: tuple[Ceilings, Work[list[int] | None]] | None = None
        self._degree_bounds: list[float] = []
        self._explorer: Explorer | None = None
        homed = self.tables.shifts.any() and Corridor.suits(self.tables)
        self._nearby = Nearby(self.record, rng) if homed else None
        self._width = WIDTH  # of the next corridor that may end in a proof

    def run(self) -> Iterator[None]:
        """Yields after each step, and ends when nothing is left to find."""
        record, first = self.record, 60 + self.model.size
        if self.degrees:
            yield from self._prepare_degrees(first)
        else:
            record.consider(np.array([*level_terms(self.model), 0], np.intp))
            self.bound = record.floors["cost"] = lower_bound(self.model)
        yield
        if self._nearby and "shifts" in record.unproved:
            yield from self._nearby.least_shifts(self.bound, math.inf, WIDTH)
        steps, idle, rounds = float(first), 0, 0
        while not self.impossible:
            before, settled = record.score, self.is_optimal()
            patience = self.patience * (MOVES_PATIENCE if record.unproved else 1)
            if settled and (idle >= patience or (not record.unproved and self._is_even())):
                break
            yield from self._round(int(steps))
            if (rounds := rounds + 1) in (2, 6):
                yield from self._climb(first // 4)
            idle = idle + 1 if settled and record.score == before else 0
            restart = self.is_optimal() and not settled
            steps = first if restart else min(steps * (2 if self.degrees else ROUND_GROWTH), first * LONGEST_ROUND)
        if not self.impossible:
            yield from self._break_ties(first)
            yield from self._climb(first)

    def _round(self, steps: int) -> Iterator[None]:
        record = self.record
        leading, *others = (*record.unproved, "spread")
        yield from self._corridors(leading)
        brief = not self.degrees and (leading == "cost" or (leading == "shifts" and self._nearby))
        if leading == "cost" and self._explorer:
            yield from self._explore(self._explorer)
        else:
            yield from self._improve(leading, steps // 2 if brief else steps)
        yield from self._prove(steps // 8 if leading in ("shifts", "second") else steps)
        if record.terms is not None and (not self.is_optimal() or leading == "second"):
            for criterion in others:
                yield from self._corridors(criterion)
                yield from self._improve(criterion, steps // (32 if self.degrees else 8))

    def _explore(self, explorer: Explorer) -> Iterator[None]:
        """Where requisites decide more than credits do, the true cost guides better. It goes on while it gains."""
        record = self.record
        shakes = min(MOST_SHAKES, 1 + self.model.size**2 // 400)  # a small problem is for the exact search to settle
        yield from explorer.follow(self._scattered(), shakes)
        yield from explorer.follow(record.terms or self._scattered(), shakes // 4)
        before = math.nan
        while record.score.cost != before:
            before = record.score.cost
            yield from self._improve("cost", 60 + self.model.size // 2)
        yield from self._improve("spread", 30)

    def _corridors(self, criterion: str) -> Iterator[None]:
        record, nearby = self.record, self._nearby
        if nearby is None or (self.model.problem.objective == "balance" and record.most_moves == math.inf):
            return
        for turn in range(CORRIDORS):
            if criterion not in record.unproved:
                return
            peak, second = self._caps(criterion)
            if criterion == "second":
                second -= int(self.rng.random() ** 2 * (second - record.floors["second"]))
            if criterion != "shifts" and ("shifts" not in record.criteria or record.most_moves < math.inf):
                rung = record.ladder.under(peak) if record.ladder else None
                yield from nearby.fewer_moves(peak, second, WIDTH, rung.terms if rung else record.terms)
            elif turn == 0 and criterion == record.unproved[0] == "shifts" and self._width <= WIDEST:
                self._width *= 2
                yield from nearby.least_shifts(peak, second, self._width)
            else:
                yield from nearby.fewer_shifts(peak, second, WIDTH)

    def _caps(self, criterion: str) -> tuple[float, float]:
        """The peak and the second peak to stay within: lower than the best in `criterion`, and no worse before it."""
        score, floors = self.record.score, self.record.floors
        if criterion == "moves" and self.record.criteria[0] == "moves":
            return math.inf, math.inf
        if criterion == "cost":
            return max(score.cost - 1, self.bound), math.inf
        return score.cost, max(score.second - (criterion == "second"), floors["second"])

    def _climb(self, steps: int) -> Iterator[None]:
        """Looks for the fewest moves to each peak between the best plan's and that of the ladder's first rung."""
        ladder = self.record.ladder
        if ladder is None or self.record.terms is None:
            return
        lowest, highest = int(self.record.score.cost), int(ladder.rungs[0].peak)
        present = self.tables.tally(np.array([*self._homes, 0], np.intp))[0].max()
        highest = int(max(highest, present))
        for peak in range(lowest, highest + 1, (highest - lowest) // MOST_RUNGS + 1):
            rung = ladder.under(peak)
            if rung is None or rung.moves <= self.record.floors["moves"]:
                return
            if self._nearby:
                yield from self._nearby.fewer_moves(peak, math.inf, WIDTH, rung.terms)
            yield from self._improve("moves", steps, (peak, math.inf, 0))
            if steps >= RUNG_NODES and self.model.size <= 2 * SMALL:
                yield from self._lower_rung(peak, (ladder.under(peak) or rung).moves)

    def _lower_rung(self, peak: float, moves: float) -> Iterator[None]:
        self.tree.guide = self._homes
        search = self.tree.search(Ceilings(cost=peak, moves=moves - 1))
        try:
            for _ in range(min(RUNG_NODES, self._nodes)):
                yield next(search)
        except StopIteration as end:
            if end.value is not None:
                self.record.consider(np.array([*end.value, 0], np.intp))

    def _break_ties(self, steps: int) -> Iterator[None]:
        """With no existing plan, looks among plans as even as the best for one that follows the courses' levels."""
        record = self.record
        for _ in range(CORRIDORS):
            if self.degrees or self.model.problem.existing_plan or "shifts" in record.criteria:
                return
            if record.terms is None or record.score.shifts <= record.floors["shifts"]:
                return
            least = self.tables.tally(np.array([*record.terms, 0], np.intp))[0].min()
            yield from self._improve("shifts", steps, (record.score.cost, record.score.second, least))
            for _ in range(CORRIDORS) if self._nearby else ():
                assert self._nearby
                yield from self._nearby.fewer_shifts(record.score.cost, record.score.second, WIDTH, least)

    def is_optimal(self) -> bool:
        return self.record.terms is not None and "cost" not in self.record.unproved

    def _is_even(self) -> bool:
        """Whether no two loads differ by more than a step, or no other plan can be as good."""
        if "shifts" in self.record.criteria and self.model.problem.existing_plan and not self.record.score.shifts:
            return True
        loads, _ = self.tables.tally(np.array([*(self.record.terms or ()), 0], np.intp))
        return bool(np.ptp(loads, axis=0).max() <= 1)

    def _prepare_degrees(self, steps: int) -> Iterator[None]:
        """A first plan comes before the bounds and the tables, which take a while."""
        model, tables = self.model, self.tables
        yield from self._improve("cost", steps // 4)
        disliked = np.where(tables.allowed, tables.undesired, np.inf).min(axis=1).sum()
        self.bound = model.problem.undesired_weight * float(disliked)
        for imbalance in degree_bounds(model):
            self._degree_bounds.append(imbalance)
            self.bound = self.record.floors["cost"] = self.bound + model.problem.balance_weight * imbalance
            yield
        surface = Foresight(tables)
        if model.problem.objective != "repair" and model.problem.max_moves is None and (yield from surface.fill()):
            self._explorer = Explorer(self.record, surface, self._degree_bounds, self.rng)

    def _scattered(self) -> list[int]:
        draws = self.rng.random(self.model.size).tolist()
        options = map(terms_in, self.model.domains)
        return self.model.nearest([terms[int(draw * len(terms))] for draw, terms in zip(draws, options, strict=True)])

    def _improve(self, criterion: str, steps: int, caps: tuple[float, float, float] | None = None) -> Iterator[None]:
        """One cooling, aimed at one criterion while it keeps those that come before it or, if given, `caps`."""
        record, tables = self.record, self.tables
        surface, hot, cold = schedule(tables, criterion, self.rng)
        start: Sequence[int] | None = record.terms
        homeward = criterion in ("moves", "shifts") or record.most_moves < math.inf
        if homeward and (start is None or (caps and criterion == "moves") or self.rng.random() < 0.5):
            start = self.model.nearest(self._homes)
        start = start or self._scattered()
        annealer = Annealer(tables, surface, start, self.rng) if self.degrees else Walker(surface, start, self.rng)
        record.consider(annealer.terms)
        for _ in chain([None], self._cool(annealer, hot, cold, steps, "spread" if caps else criterion)):
            if not self.degrees:
                surface.cap(*(caps or self._caps(criterion)))
            yield
        if criterion == "cost":
            self.tree.guide = annealer.terms.tolist()

    def _cool(self, annealer: Annealer | Walker, hot: float, cold: float, steps: int, criterion: str) -> Iterator[None]:
        record = self.record
        strictness = max(1, self.model.size / LENIENT_SIZE) ** 2
        for step in range(steps):
            if criterion != "spread" and criterion not in record.unproved:
                return
            share = step / steps
            if annealer.step(hot * (cold / hot) ** share, strictness + FINAL_STRICTNESS * share**8):
                record.consider(annealer.terms)
            yield

    def _prove(self, steps: int) -> Iterator[None]:
        """Looks for a plan that is better in the first unproved criterion. If none exists, that criterion is proved."""
        record = self.record
        share = min(1, SMALL / (self.model.size * self.tables.degrees)) ** 2
        for _ in range(math.ceil(steps * share)):
            if not (record.unproved and self._nodes) or self.impossible:
                return
            criterion, score = record.unproved[0], record.score._asdict()
            margin = 1e-6 * max(1, 1e-3 * min(score["cost"], 1e18)) if self.degrees and criterion == "cost" else 1
            kept = {name: score[name] for name in record.criteria[: record.criteria.index(criterion)]}
            ceilings = Ceilings(**{**kept, criterion: score[criterion] - margin})
            ceilings = replace(ceilings, moves=min(ceilings.moves, record.most_moves))
            if self._proof is None or self._proof[0] != ceilings:
                self._proof = ceilings, self.tree.search(ceilings)
            if ceilings.homeward:
                self.tree.guide = self._homes
            self._nodes -= 1
            try:
                yield next(self._proof[1])
            except StopIteration as end:
                self._proof = None
                self._conclude(criterion, end.value)

    def _conclude(self, criterion: str, found: list[int] | None) -> None:
        record = self.record
        if found is not None:
            record.consider(np.array([*found, 0], np.intp))
        elif record.terms is None:
            self.impossible = True
        else:
            record.floors[criterion] = getattr(record.score, criterion)
            if criterion == "cost":
                self.bound = record.score.cost
