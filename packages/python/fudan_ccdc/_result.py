"""What a command gave."""

import html
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

REPORT_HEIGHT_PIXELS = 900


@dataclass(repr=False, eq=False)
class Result:
    """Each table is also an attribute: `quantiles` for forecast.csv, `what_if` for what-if.csv, and so on.

    Attributes:
        tables: The tables, by those names.
        forecasts: The quantiles of each model of a comparison.
        sum: The tables of the locations' sum, if the report opens on that.
        report: The page, as HTML. A notebook shows it.
        summary: What the command printed.
        notes: How the input was read.
        folder: Where the files are. Without `out`, it lasts as long as this result.
    """

    folder: Path
    summary: str
    notes: list[str]
    report: str = ""
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    forecasts: dict[str, pd.DataFrame] = field(default_factory=dict)
    sum: dict[str, pd.DataFrame] = field(default_factory=dict)
    _scratch: "tempfile.TemporaryDirectory[str] | None" = None

    def __getattr__(self, name: str) -> pd.DataFrame:
        tables: dict[str, pd.DataFrame] = vars(self).get("tables", {})
        if name not in tables:
            raise AttributeError(f"this result has no table '{name}'. It has {', '.join(tables)}.")
        return tables[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.tables]

    def __fspath__(self) -> str:
        """So a result serves as `previous`."""
        return str(self.folder)

    def __repr__(self) -> str:
        return f"{self.summary}Tables: {', '.join(self.tables)}"

    def _repr_html_(self) -> str:
        """In a frame of its own, so that its styles and the notebook's keep apart."""
        style = f"width: 100%; height: {REPORT_HEIGHT_PIXELS}px; border: 0"
        return f'<iframe title="Report" style="{style}" srcdoc="{html.escape(self.report)}"></iframe>'
