"""Pheromone rules. Trails are a matrix of levels, and all that a rule knows of a solution is the cells that it uses."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from hormiga.arrays import Floats, Indices

FAINTEST = 1e-9  # share of the initial level below which no trail falls, so that every choice stays possible


@dataclass(frozen=True)
class Walk:
    cells: Indices  # flat indices into the trails; a repeated cell counts once
    quality: float  # above 0, and higher is better


def roulette(weights: Floats, rng: np.random.Generator) -> Indices:
    """A column of each row of `weights`, drawn in proportion to them. A row of zeros gives column 0."""
    running = weights.cumsum(axis=1)
    return (running > rng.random((len(weights), 1)) * running[:, -1:]).argmax(axis=1)


@dataclass
class AntSystem:
    """Every trail evaporates, then every ant deposits its quality (Dorigo, Maniezzo and Colorni)."""

    shape: tuple[int, int]
    evaporation: float
    ants: int
    levels: Floats = field(init=False, repr=False)
    initial: float = field(init=False, default=1.0)

    def __post_init__(self) -> None:
        self.levels = np.ones(self.shape)

    def reset(self, quality: float) -> None:
        """Levels every trail, on the scale that solutions of about this quality call for."""
        self.initial = self._initial_level(quality)
        self.levels.fill(self.initial)

    def choose(self, weights: Floats, rng: np.random.Generator) -> Indices:
        """Each ant's next step, given (ants, options) weights."""
        return roulette(weights, rng)

    def update_locally(self, cells: Indices) -> bool:
        """The local pheromone update, at each step while the ants walk. Says whether it changed those trails."""
        return False

    def update(self, walks: Sequence[Walk], best: Walk) -> None:
        """Ends an iteration, given its walks from best to worst and the best walk so far."""
        self._lay(walks, best)
        self._bound(best)

    def _initial_level(self, quality: float) -> float:
        return self.ants * quality

    def _lay(self, walks: Sequence[Walk], best: Walk) -> None:
        self._evaporate()
        for walk in walks:
            self._deposit(walk)

    def _bound(self, best: Walk) -> None:
        np.maximum(self.levels, FAINTEST * self.initial, out=self.levels)

    def _evaporate(self) -> None:
        self.levels *= 1 - self.evaporation

    def _deposit(self, walk: Walk, times: float = 1.0) -> None:
        self.levels.ravel()[walk.cells] += times * walk.quality


@dataclass
class ElitistAntSystem(AntSystem):
    """The ant system, in which the best walk so far also deposits as `elitists` ants would."""

    elitists: int

    def _initial_level(self, quality: float) -> float:
        return (self.ants + self.elitists) * quality / self.evaporation

    def _lay(self, walks: Sequence[Walk], best: Walk) -> None:
        super()._lay(walks, best)
        self._deposit(best, self.elitists)


@dataclass
class RankBased(AntSystem):
    """The best walk so far and the iteration's first few deposit, by rank (Bullnheimer, Hartl and Strauss)."""

    elitists: int

    def _initial_level(self, quality: float) -> float:
        return self.elitists * (self.elitists + 1) / 2 * quality / self.evaporation

    def _lay(self, walks: Sequence[Walk], best: Walk) -> None:
        self._evaporate()
        for rank, walk in enumerate([best, *walks][: self.elitists]):
            self._deposit(walk, self.elitists - rank)


@dataclass
class ColonySystem(AntSystem):
    """Ants mostly take the best step and wear down its trail; only the best walk so far is reinforced (Dorigo and
    Gambardella)."""

    greed: float
    wear: float

    def choose(self, weights: Floats, rng: np.random.Generator) -> Indices:
        return np.where(rng.random(len(weights)) < self.greed, weights.argmax(axis=1), roulette(weights, rng))

    def update_locally(self, cells: Indices) -> bool:
        levels = self.levels.ravel()
        cells, crossings = np.unique(cells, return_counts=True)
        levels[cells] = self.initial + (levels[cells] - self.initial) * (1 - self.wear) ** crossings
        return True

    def _initial_level(self, quality: float) -> float:
        return quality / self.shape[0]

    def _lay(self, walks: Sequence[Walk], best: Walk) -> None:
        self.levels.ravel()[best.cells] *= 1 - self.evaporation
        self._deposit(best, self.evaporation)


@dataclass
class MaxMin(AntSystem):
    """Only the iteration's best walk deposits, and levels stay between two limits (Stützle and Hoos)."""

    p_best: float  # the chance that an ant of a converged colony builds the best walk again

    def limits(self, quality: float) -> tuple[float, float]:
        """The lowest and highest level, given the best quality so far."""
        steps, options = self.shape[0], self.shape[1] / 2
        highest, root = quality / self.evaporation, self.p_best ** (1 / steps)
        lowest = highest * (1 - root) / ((options - 1) * root) if options > 1 else highest
        return min(max(lowest, FAINTEST * highest), highest), highest

    def _initial_level(self, quality: float) -> float:
        return self.limits(quality)[1]

    def _lay(self, walks: Sequence[Walk], best: Walk) -> None:
        super()._lay(walks[:1], best)

    def _bound(self, best: Walk) -> None:
        self.levels.clip(*self.limits(best.quality), out=self.levels)


@dataclass
class BestWorst(AntSystem):
    """The best walk so far is reinforced, the iteration's worst evaporates twice, and trails mutate (Cordón and
    others)."""

    all_deposit: bool = field(default=False, kw_only=True)  # every ant deposits too, as in the ant system
    punish: bool = field(default=True, kw_only=True)  # the worst walk evaporates twice

    def mutate(self, cells: Indices, amount: float, best: Walk, rng: np.random.Generator) -> None:
        """Adds `amount` to `cells` or takes it away, at the toss of a coin for each along the last axis."""
        self.levels.ravel()[cells] += np.where(rng.random(cells.shape[-1]) < 0.5, amount, -amount)
        self._bound(best)

    def _initial_level(self, quality: float) -> float:
        return quality

    def _lay(self, walks: Sequence[Walk], best: Walk) -> None:
        for walk in walks if self.all_deposit else ():
            self._deposit(walk)
        self._evaporate()
        self._deposit(best, self.evaporation)
        if self.punish:
            levels = self.levels.ravel()
            spared = levels[best.cells]
            levels[walks[-1].cells] *= 1 - self.evaporation
            levels[best.cells] = spared


@dataclass
class ScaledBestWorst(BestWorst):
    """Soifer's best-worst rule: levels lie in 1..100, the best walk so far adds and the worst so far subtracts."""

    reward: float
    punishment: float
    worst: Walk = field(init=False, repr=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        self.reset(1.0)

    def reset(self, quality: float) -> None:
        self.levels.fill(1.0)
        self.worst = Walk(np.zeros(0, dtype=np.intp), math.inf)

    def _lay(self, walks: Sequence[Walk], best: Walk) -> None:
        self.worst = min(self.worst, walks[-1], key=lambda walk: walk.quality)
        self._evaporate()
        self._deposit(best, self.reward)
        self._deposit(self.worst, -self.punishment)

    def _bound(self, best: Walk) -> None:
        self.levels.clip(1.0, 100.0, out=self.levels)
