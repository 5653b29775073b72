import numpy as np
import pytest


@pytest.fixture(scope="session")
def tank_rows():
    """Time, level, voltage and rain of a tank that drains by the root of its level."""
    random, level, rows = np.random.default_rng(11), 5.0, []
    for step in range(200):
        voltage, rain = round(random.uniform(0, 8), 3), round(random.uniform(0, 2), 3)
        rows.append((5 * step, round(level, 4), voltage, rain))
        level = 0.4 * level + 0.2 * voltage * (3 + rain) - 0.3 * level**0.5 + 0.5
    return np.array(rows)


@pytest.fixture(scope="session")
def tank_text(tank_rows):
    lines = (",".join(f"{value:g}" for value in row) for row in tank_rows)
    return "time_s,level,voltage,rain\n" + "\n".join(lines) + "\n"
