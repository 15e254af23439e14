"""The route colours of web/styles/tokens.css, as colour-blind readers see them."""

import re
from pathlib import Path

import numpy as np
import pytest

TOKENS = Path(__file__).parents[1] / "web/styles/tokens.css"
LEAST_DIFFERENCE = 12  # CIE76; about 2.3 is just noticeable
# On linear RGB, after Machado, Oliveira and Fernandes, "A Physiologically-based Model for Simulation of Color Vision
# Deficiency", at full severity.
VISIONS = {
    "normal": np.eye(3),
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritanopia": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
TO_XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])


def seen(colours, vision):
    """CIELAB values of hexadecimal colours."""
    srgb = np.array([list(bytes.fromhex(colour)) for colour in colours]) / 255
    linear = np.where(srgb > 0.04045, ((srgb + 0.055) / 1.055) ** 2.4, srgb / 12.92)
    xyz = np.clip(linear @ np.transpose(VISIONS[vision]), 0, 1) @ TO_XYZ.T / TO_XYZ.sum(axis=1)
    x, y, z = np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116).T
    return np.column_stack([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@pytest.mark.parametrize("vision", VISIONS)
@pytest.mark.parametrize("theme", [0, 1], ids=["light", "dark"])
def test_the_series_and_their_background_stay_apart(theme, vision):
    pairs = re.findall(r"--(?:series-\d|canvas): light-dark\(#(\w{6}), #(\w{6})\)", TOKENS.read_text(encoding="utf-8"))
    assert len(pairs) == 9
    lab = seen([pair[theme] for pair in pairs], vision)
    differences = np.linalg.norm(lab[:, None] - lab, axis=-1)
    assert differences[np.triu_indices(len(lab), 1)].min() >= LEAST_DIFFERENCE
