"""Service starts within one of a stop's windows, and a route is back before its depot closes."""

from __future__ import annotations

from collections.abc import Iterator

from hormiga.arrays import Mask
from hormiga.routing.report import exceeds
from hormiga.routing.rules.alone import Alone, above
from hormiga.routing.rules.journey import Journey
from hormiga.routing.rules.rule import Fault, Proof, Rule
from hormiga.text import Text


def _check(journey: Journey) -> Iterator[Fault]:
    problem, at = journey.problem, journey.problem.moment
    for call in journey.times.late:
        place, time = journey.path[call + 1], journey.times.starts[call]
        at_end = call == len(journey.calls)
        if at_end and not (place in problem.depots and exceeds(time, problem.close[place])):
            continue  # only the vehicle's own hours are passed
        closes, who = at(problem.close[place]), problem.label(place)
        what = Text(
            f"is reached at {at(time)}, after it closes at {closes}.",
            f"se llega a las {at(time)}, después del cierre a las {closes}.",
        )
        if not at_end and not exceeds(journey.times.arrivals[call], problem.close[place]):
            what = Text(
                f"closes at {closes}, but the next trip's goods are ready at {at(time)}.",
                f"cierra a las {closes}, pero la mercancía del viaje siguiente está lista a las {at(time)}.",
            )
        remedy = Text(f"Keeping {who} open until {at(time)}", f"Mantener abierto hasta las {at(time)} ({who.es})")
        yield Fault(what, remedy, place)


def _closed(alone: Alone) -> Mask:
    return above(alone.arrival, alone.problem.close)


def _why_closed(alone: Alone, place: int) -> Text:
    problem, at = alone.problem, alone.problem.moment
    closes, arrival = at(problem.close[place]), at(alone.arrival[place])
    if not above(alone.unhurried[place], problem.close[place]):
        ready = at(problem.ready[place])
        en, es = f"its goods are ready at {ready}", f"su mercancía está lista a las {ready}"
        if problem.partner[place] >= 0 and not problem.is_pickup[place]:
            en, es = "its pickup comes first", "antes va su recogida"
        return Text(
            f"closes at {closes}, but {en}, so the earliest arrival is {arrival}. Widen this window.",
            f"cierra a las {closes}, pero {es}, y no se llega antes de las {arrival}. Amplíe esta ventana.",
        )
    if alone.vehicle.open == alone.opens > 0:
        starts = at(alone.opens)
        return Text(
            f"closes at {closes}, but work starts at {starts}, and the earliest arrival is {arrival}. "
            "Start work earlier, or widen this window.",
            f"cierra a las {closes}, pero se trabaja desde las {starts}, y no se llega antes de las {arrival}. "
            "Empiece antes o amplíe esta ventana.",
        )
    return Text(
        f"closes at {closes}, but the earliest arrival from the depot is {arrival}. "
        "Open the depot earlier, or widen this window.",
        f"cierra a las {closes}, pero desde el depósito no se llega antes de las {arrival}. "
        "Abra antes el depósito o amplíe esta ventana.",
    )


def _locked_out(alone: Alone) -> Mask:
    return above(alone.finish, alone.closes) & (alone.closes < alone.vehicle.close)


def _why_locked_out(alone: Alone, place: int) -> Text:
    finish, closes = alone.problem.moment(alone.finish[place]), alone.problem.moment(alone.closes)
    return Text(
        f"its vehicle is back at {finish} at the earliest, but the depot closes at {closes}. "
        "Close the depot later, or open this window earlier.",
        f"quien la atienda no vuelve antes de las {finish}, pero el depósito cierra a las {closes}. "
        "Cierre más tarde el depósito o adelante esta ventana.",
    )


RULE = Rule("window", ("windows",), _check, (Proof(_closed, _why_closed), Proof(_locked_out, _why_locked_out)))
