"""Every version of a route that the lanes of one step have made. Lanes share rows, and a change adds a row."""

from __future__ import annotations

import numpy as np

from hormiga.arrays import Floats, Indices, pick
from hormiga.routing.search.whole.routes import Routes, Rows


class Store:
    """A *cell* is a flat index into (rows, width), and also names the leg that leaves it."""

    def __init__(self, first: Routes, rows: int, width: int) -> None:
        self.width, self.used, self._sink = width, 0, first.book.sink
        self.node, self.source = np.empty((rows, width), dtype=np.intp), np.empty((rows, width), dtype=np.intp)
        self.amount = np.empty((rows, width))
        self.vehicle, self.last = np.empty(rows, dtype=np.intp), np.empty(rows, dtype=np.intp)
        self.cost, self.overload = np.empty(rows), np.empty(rows)  # the cost of a broken route is infinite
        self.cells = {name: np.empty((*values.shape[:-2], rows, width)) for name, values in first.cells.items()}
        self.totals = {name: np.empty((*values.shape[:-1], rows)) for name, values in first.totals.items()}
        self._flat = {name: values.reshape(*values.shape[:-2], -1) for name, values in self.cells.items()}
        self.add(first)

    def add(self, routes: Routes) -> Indices:
        """Returns the new rows."""
        rows = routes.rows
        new, width = slice(self.used, self.used + len(rows.node)), rows.node.shape[1]
        self.used = new.stop
        self.node[new, :width], self.amount[new, :width], self.source[new, :width] = rows[:3]
        self.node[new, width:], self.amount[new, width:], self.source[new, width:] = self._sink, 0.0, 0
        self.vehicle[new], self.last[new] = rows.vehicle, rows.last
        self.cost[new], self.overload[new] = np.where(routes.broken, np.inf, routes.cost), routes.overload
        for name, values in routes.cells.items():
            self.cells[name][..., new, :width] = values
            if name in ("soonest", "deadline", "room"):  # these are compared a row at a time
                self.cells[name][..., new, width:] = np.inf
        for name, values in routes.totals.items():
            self.totals[name][..., new] = values
        return np.arange(new.start, new.stop)

    def at(self, name: str, cell: Indices) -> Floats:
        return pick(self._flat[name], cell)

    def total(self, name: str, row: Indices) -> Floats:
        return pick(self.totals[name], row)

    def rows(self, row: Indices, more: int = 0) -> Rows:
        """Copies, with room for `more` cells."""
        last = self.last[row]
        width = int(last.max()) + 1 + more
        return Rows(self.node[row, :width], self.amount[row, :width], self.source[row, :width], self.vehicle[row], last)
