import numpy as np
import pytest

from hormiga.routing.segments import Segments, earliest_starts, latest_starts, prefixes, suffixes

pytestmark = pytest.mark.pyodide


def driven(opens, closes, service, drive, departure):
    """The duration and the lateness of one route, by a plain loop."""
    time, lateness = departure, 0
    for early, late, busy in zip(opens, closes, service + np.append(drive, 0), strict=True):
        time = max(time, early)
        lateness += max(time - late, 0)
        time = min(time, late) + busy
    return time + lateness - departure, lateness


@pytest.mark.parametrize("length", [1, 2, 5, 8])
def test_segments_agree_with_driving_the_route(length):
    rng = np.random.default_rng(length)
    opens, width, service, drive = (rng.integers(0, top, (20, length)) * 1.0 for top in (60, 40, 5, 9))
    closes, drive = np.where(width > 35, np.inf, opens + width), drive[:, 1:]
    visits = Segments.of(opens, closes, service)
    whole = prefixes(visits, drive).at((slice(None), -1))
    assert np.array_equal(whole, suffixes(visits, drive).at((slice(None), 0)))
    for row in range(20):
        outcomes = [driven(opens[row], closes[row], service[row], drive[row], time) for time in range(120)]
        assert (whole.duration[row], whole.lateness[row]) == tuple(np.min(outcomes, axis=0))
        assert outcomes[int(whole.earliest[row])] == (whole.duration[row], whole.lateness[row])


def test_waiting_delays_later_visits_and_a_deadline_hurries_earlier_ones():
    clock = np.array([0.0, 10, 20])
    assert earliest_starts(np.array([0.0, 15, 0]), clock).tolist() == [0, 15, 25]
    assert latest_starts(np.array([99.0, 18, 50]), clock).tolist() == [8, 18, 50]
