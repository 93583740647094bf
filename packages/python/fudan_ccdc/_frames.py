"""Data frames to the program's CSV, and back."""

import csv
import datetime
import re
from collections.abc import Collection
from pathlib import Path

import numpy as np
import pandas as pd

from ._columns import DATE_COLUMNS, FORMULA_GUARD, TEXT_COLUMNS

# All the digits that a double is sure of, and none after the point of a whole number.
NUMBER_FORMAT = "%.15g"


def as_text(value: object) -> str:
    """A time becomes its day on its own zone's calendar. A month is named, and a week has its first and last day."""
    if isinstance(value, pd.Period):
        return str(value) if value.freqstr.startswith(("M", "W")) else str(value.end_time.date())
    if isinstance(value, np.datetime64):
        return str(np.datetime_as_string(value, unit="D"))
    if isinstance(value, datetime.date):
        return f"{value.year:04}-{value.month:02}-{value.day:02}"
    if isinstance(value, float):
        return number_text(value)
    return str(value)


def number_text(number: float) -> str:
    """With just three decimals, the point could be taken for a mark of thousands."""
    return re.sub(r"\.\d{3}$", r"\g<0>0", NUMBER_FORMAT % number)


def write_frame(table: "pd.DataFrame | pd.Series", path: Path) -> None:
    frame = table.to_frame(table.name or "cases") if isinstance(table, pd.Series) else table
    if frame.columns.nlevels > 1:
        raise ValueError("the frame has several rows of column names. Give it one, or stack it into a long table.")

    # Row numbers say nothing, but an index of dates or names is a part of the table.
    levels = [frame.index.get_level_values(level) for level in range(frame.index.nlevels)]
    telling = [place for place, level in enumerate(levels) if not (is_row_number(level) or level.name in frame.columns)]
    if telling:
        frame = frame.reset_index(level=telling)
    columns = pd.concat([spelt(column) for _, column in frame.items()], axis=1)
    headers = [as_text(name) for name in frame.columns]

    # A bare # at the start of a row would make it a comment.
    columns.to_csv(path, header=headers, index=False, float_format=number_text, quoting=csv.QUOTE_ALL, encoding="utf-8")


def is_row_number(level: pd.Index) -> bool:
    return level.name is None and bool(pd.api.types.is_integer_dtype(level.dtype))


def spelt(column: pd.Series) -> pd.Series:
    if pd.api.types.is_numeric_dtype(column.dtype):
        return column
    return column.astype(object).map(as_text, na_action="ignore")


def read_frame(path: Path, keys: Collection[str]) -> pd.DataFrame:
    """Names stay text, so that 06 keeps its zero and Namibia's NA is not missing. `keys` are in lower case."""
    headers = pd.read_csv(path, nrows=0).columns
    texts = [name for name in headers if name in TEXT_COLUMNS or name.lower().removesuffix("_key") in keys]
    dates = [name for name in headers if re.search(DATE_COLUMNS, name) and name not in texts]
    types = dict.fromkeys(texts + dates, str)
    frame = pd.read_csv(path, dtype=types, keep_default_na=False, na_values=[""], low_memory=False)
    for name in texts:
        frame[name] = frame[name].replace(FORMULA_GUARD, "", regex=True)
    for name in dates:
        frame[name] = pd.to_datetime(frame[name], format="%Y-%m-%d")
    return frame
