"""A first plan for a single programme, by list scheduling."""

from __future__ import annotations

from hormiga.curriculum.model import Model, latest


def level_terms(model: Model) -> list[int]:
    """Fills each term to the mean of what is left, with the units that can wait least. It may break bounds."""
    terms = [model.terms] * model.size
    waiting = sorted(range(model.size), key=lambda unit: latest(model.domains[unit]))
    left = sum(model.credits)
    for term in range(model.terms):
        room = min(-(-left // (model.terms - term)), model.max_load[term])
        for unit in waiting:
            domain, credits = model.domains[unit], model.credits[unit]
            wanted = domain >> term & 1 and (credits <= room or term == latest(domain))
            if wanted and all(terms[other] + gap <= term for other, gap in model.before[unit].items()):
                terms[unit], room, left = term, room - credits, left - credits
        waiting = [unit for unit in waiting if terms[unit] > term]
    return model.nearest(terms)
