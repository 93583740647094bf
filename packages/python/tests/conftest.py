"""The tests run on an installed wheel: see packages/test.sh."""

from pathlib import Path

import pandas as pd
import pytest

ROOT = Path(__file__).resolve().parents[3]
FLU = ROOT / "examples" / "synthetic-flu.csv"


@pytest.fixture
def flu() -> pd.DataFrame:
    return pd.read_csv(FLU, dtype={"location": str}, parse_dates=["date"])


def steady(names: list[str], weeks: int = 40) -> pd.DataFrame:
    """The first name has about 100 cases a week, the second 200, and so on. The last week ends on 2025-03-01."""
    dates = pd.date_range(end="2025-03-01", periods=weeks, freq="7D")
    rows = [
        (name, date, 100 * (place + 1) + week * 7 % 5 - 2)
        for place, name in enumerate(names)
        for week, date in enumerate(dates)
    ]
    return pd.DataFrame(rows, columns=["location", "date", "cases"])
