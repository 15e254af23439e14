"""Why the heaviest term can be no lighter."""

from __future__ import annotations

from hormiga.curriculum.bounds import lower_bound
from hormiga.curriculum.model import Model, terms_in
from hormiga.curriculum.rules.wording import names_of, terms_of
from hormiga.text import Text, number


def why_no_lower(model: Model, peak: float, proved: bool) -> Text:
    """`peak` is in credits. `proved` says that a search has shown it to be the least."""
    load, shown = round(peak / model.step), number(peak)
    because = _by_counting(model, load - 1)
    if because is None and lower_bound(model) >= load:
        en = "the courses' credits cannot be added up into lighter terms, given where each can go"
        es = "los créditos de las asignaturas no pueden sumarse en períodos más livianos, dado dónde puede ir cada una"
        because = Text(en, es)
    if because is None and proved:
        en, es = "an exhaustive search found no lighter plan that keeps every rule", "una búsqueda exhaustiva no halló"
        because = Text(en, f"{es} un plan más liviano que cumpla todas las reglas")
        if (most := model.problem.max_moves) is not None:
            because = Text(
                f"{because} with moves limited to {most}", f"{because.es} con el límite de cambios en {most}"
            )
    if because is None:
        bound = number(model.in_credits(lower_bound(model)))
        return Text(
            f"A peak below {shown} was not found, but only one below {bound} is ruled out.",
            f"No se halló un pico menor que {shown}, pero solo está descartado uno menor que {bound}.",
        )
    return Text(f"The peak cannot go below {shown}: {because}.", f"El pico no puede bajar de {shown}: {because.es}.")


def _by_counting(model: Model, lower: int) -> Text | None:
    """The plainest sum that rules out a peak of `lower` steps."""
    problem, most = model.problem, model.in_credits(lower + 1) - min(model.step, 1)  # the next peak in plain numbers
    cap = number(most)
    if lower < 0:
        return Text("no credits are left", "no quedan créditos")
    heaviest = max(range(model.size), key=model.credits.__getitem__)
    if model.credits[heaviest] > lower:
        names = names_of(problem, model.members[heaviest])
        return Text(f"one term must take {names}", f"algún período debe llevar {names}")
    if max(model.min_load) > lower:
        return Text("the minimum of credits asks for that much", "el mínimo de créditos lo exige")
    for mask in model.term_sets():
        terms = terms_in(mask)
        inside = [unit for unit, domain in enumerate(model.domains) if not domain & ~mask]
        must, room = sum(model.credits[unit] for unit in inside), sum(min(lower, model.max_load[t]) for t in terms)
        if must <= room:
            continue
        total, held = number(model.in_credits(must)), sum(min(most, problem.bounds(t).max_credits) for t in terms)
        if held >= model.in_credits(must):
            cap, held = number(model.in_credits(lower)), model.in_credits(room)
        own = Text(", less where a term has its own maximum,", ", menos donde hay un máximo propio,")
        own = own if room < lower * len(terms) else Text("", "")
        if cap != number(most):
            step = number(model.step)
            own = Text(f"{own} (every load is a multiple of {step})", f"{own.es} (toda carga es múltiplo de {step})")
        if len(terms) == model.terms:
            return Text(
                f"there are {total} credits, and {len(terms)} terms of {cap}{own} hold only {number(held)}",
                f"hay {total} créditos, y en {len(terms)} períodos de {cap}{own.es} solo caben {number(held)}",
            )
        names, where = names_of(problem, [c for unit in inside for c in model.members[unit]]), terms_of(terms)
        return Text(
            f"requisites and other rules confine {total} credits to {where.lower()} ({names}), "
            f"and at {cap} a term{own} only {number(held)} would fit",
            f"los requisitos y otras reglas dejan {total} créditos en: {where.es.lower()} ({names}), "
            f"y a {cap} por período{own.es} solo cabrían {number(held)}",
        )
    return None
