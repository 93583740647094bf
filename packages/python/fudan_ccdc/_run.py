"""Turns a call into a command line, runs it, and gathers what it wrote."""

import datetime
import os
import subprocess
import tempfile
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TypeAlias

import pandas as pd

import fudan_ccdc_program

from ._columns import JOINERS, TABLE_ARGUMENTS
from ._frames import as_text, read_frame, write_frame
from ._result import Result

PathLike: TypeAlias = "str | os.PathLike[str]"
Table: TypeAlias = "pd.DataFrame | pd.Series | PathLike"
Date: TypeAlias = "datetime.date | str"

BAD_INPUT = 2

# Done; some locations failed, which a warning says; an alarm, which the table says.
FINISHED = (0, 3, 4)

# The frames of warn(), run() and the command's function lie between a warning and its caller.
CALLER = 4


class FudanCcdcError(RuntimeError):
    """The program failed. The message is its own."""


class InputError(FudanCcdcError, ValueError):
    """A table or an argument was refused."""


class FudanCcdcWarning(UserWarning):
    """Something in the input or the result that should be checked."""


def run(command: str, inputs: object, arguments: Mapping[str, object]) -> Result:
    scratch = tempfile.TemporaryDirectory(prefix="fudan-ccdc-")
    work = Path(scratch.name)
    out = arguments["out"]
    folder = work / "out" if out is None else Path(word_of(out, work, "out")).absolute()
    given = {name: value for name, value in (dict(arguments) | {"out": folder}).items() if value is not None}
    flags = [word for name, value in given.items() for word in flag_words(name, value, work)]
    positional = forecast_words(inputs, work) if command == "score" else [table_word(inputs, work, "cases")]
    earlier = stamps(folder)

    finished = start([command, *flags, "--", *positional])
    lines = finished.stderr.replace(f"{work}{os.sep}", "").splitlines()
    notes = warn(lines)
    if finished.returncode not in FINISHED:
        scratch.cleanup()
        kind = InputError if finished.returncode == BAD_INPUT else FudanCcdcError
        errors = [line.removeprefix("error: ") for line in lines if line.startswith("error: ")]
        raise kind("\n".join(errors or [*notes, f"The program ended with code {finished.returncode}."]))

    result = Result(folder, finished.stdout, notes, _scratch=scratch)
    keys = {key.lower() for name in ("by", "location_column") for key in words_of(given.get(name, []), work, name)}
    for file, stamp in stamps(folder).items():
        if earlier.get(file) != stamp:
            gather(result, file, keys)
    return result


def start(words: list[str]) -> "subprocess.CompletedProcess[str]":
    program = os.environ.get("FUDAN_CCDC") or fudan_ccdc_program.PATH
    try:
        return subprocess.run(
            [program, *words], stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", errors="replace"
        )
    except OSError as error:
        raise FudanCcdcError(
            f"{program} could not be started: {error.strerror}. Install this system's wheel, or name the program in "
            "FUDAN_CCDC."
        ) from None


def warn(lines: list[str]) -> list[str]:
    """Raises the program's warnings, and returns its other notes."""
    notes = []
    for line in lines:
        kind, _, message = line.partition(": ")
        if kind in ("warning", "note"):
            warnings.warn(message, FudanCcdcWarning, stacklevel=CALLER)
        elif kind != "error":
            notes.append(line)
    return notes


def flag_words(name: str, value: object, work: Path) -> list[str]:
    flag = "--" + name.removesuffix("_").replace("_", "-")
    if pd.api.types.is_bool(value):
        return [flag] if value else []
    words = words_of(value, work, name)
    if name in JOINERS:
        joiner = JOINERS[name]
        words = [joiner.join(ends_of(words, name) if joiner == ".." else words)]
    return [f"{flag}={word}" for word in words]


def ends_of(words: list[str], name: str) -> list[str]:
    """A range is given by its ends, or by all of its whole numbers."""
    if len(words) <= 2:
        return words
    if words[0].lstrip("-").isdigit() and words == [str(int(words[0]) + step) for step in range(len(words))]:
        return [words[0], words[-1]]
    raise InputError(f"'{name}' is a range. Give its first and its last.")


def forecast_words(given: object, work: Path) -> list[str]:
    """A result stands for its own frames, since a later run may have replaced its files."""
    if isinstance(given, Result):
        return forecast_words(given.forecasts or given.quantiles, work)
    if isinstance(given, Mapping):
        frames = {model: item.quantiles if isinstance(item, Result) else item for model, item in given.items()}
        return [f"{model}={table_word(frame, work, 'forecast')}" for model, frame in frames.items()]
    if isinstance(given, Iterable) and not isinstance(given, (str, pd.DataFrame)):
        return [word for item in given for word in forecast_words(item, work)]
    return [table_word(given, work, "forecast")]


def words_of(value: object, work: Path, name: str) -> list[str]:
    """One word for each of several values. A mapping gives NAME=VALUE."""
    if isinstance(value, Mapping):
        return [f"{key}={word_of(item, work, name)}" for key, item in value.items()]
    is_table = name in TABLE_ARGUMENTS and isinstance(value, (pd.DataFrame, pd.Series))
    if isinstance(value, Iterable) and not isinstance(value, str) and not is_table:
        return [word_of(item, work, name) for item in value]
    return [word_of(value, work, name)]


def table_word(value: object, work: Path, name: str) -> str:
    if not isinstance(value, (pd.DataFrame, pd.Series, str, os.PathLike)):
        raise InputError(f"a {type(value).__name__} is no table. Give a pandas frame, or a file's path.")
    return word_of(value, work, name)


def word_of(value: object, work: Path, name: str) -> str:
    """A frame becomes a file that is named for its argument, since messages and models take their names from files."""
    if isinstance(value, (pd.DataFrame, pd.Series)):
        earlier = len([*work.glob(f"{name}.csv"), *work.glob(f"{name}-*.csv")])
        file = work / (f"{name}-{earlier + 1}.csv" if earlier else f"{name}.csv")
        write_frame(value, file)
        return str(file)
    text = Path(value).as_posix() if isinstance(value, os.PathLike) else as_text(value)
    return os.path.expanduser(text) if text.startswith("~/") else text


def stamps(folder: Path) -> dict[Path, tuple[int, int]]:
    """Enough of each output to tell whether a run has replaced it."""
    patterns = ["*.html", "*.csv", "forecasts/*.csv", "sum/*.csv"]
    files = [file for pattern in patterns for file in sorted(folder.glob(pattern))]
    return {file: (file.stat().st_ino, file.stat().st_mtime_ns) for file in files}


def gather(result: Result, file: Path, keys: set[str]) -> None:
    name = "quantiles" if file.stem == "forecast" else file.stem.replace("-", "_")
    if file.suffix == ".html":
        result.report = file.read_text(encoding="utf-8")
    elif file.parent == result.folder:
        result.tables[name] = read_frame(file, keys)
    elif file.parent.name == "sum":
        result.sum[name] = read_frame(file, keys)
    else:
        result.forecasts[file.stem] = read_frame(file, keys)
