"""Replays what chap-core does with a model: it copies the repository, writes tables there, and calls `uv run`."""

import math
import os
import shutil
import subprocess
from pathlib import Path

import pandas as pd
import pytest
import yaml
from conftest import ROOT

pytestmark = pytest.mark.skipif(
    shutil.which("uv") is None or "FUDAN_CCDC_WHEEL" not in os.environ,
    reason="Needs uv on the path, and a built wheel in FUDAN_CCDC_WHEEL.",
)

PROJECT = yaml.safe_load((ROOT / "MLproject").read_text())
FILES = {
    "train_data": "training_data.csv",
    "historic_data": "historic_data.csv",
    "future_data": "future_data.csv",
    "out_file": "predictions.csv",
    "model": "model",
}


def mean_of(month: pd.Period) -> float:
    return 1000 * math.exp(math.sin(2 * math.pi * month.month / 12))


def table_of(months: pd.PeriodIndex) -> pd.DataFrame:
    rows = [
        (month, place, round(mean_of(month)) + month.ordinal % 7, 20 * math.cos(month.month / 2), 90.5 + month.day)
        for place in ("Bokeo", "Vientiane")
        for month in months
    ]
    return pd.DataFrame(rows, columns=["time_period", "location", "disease_cases", "mean_temperature", "rainfall"])


def call(entry_point: str, folder: Path, wheel: str) -> "subprocess.CompletedProcess[str]":
    command = "uv run " + PROJECT["entry_points"][entry_point]["command"].format(**FILES)
    settings = {"UV_PROJECT_ENVIRONMENT": str(folder / ".venv"), "UV_CACHE_DIR": str(folder / ".cache")}
    environment = os.environ | settings | {"UV_OFFLINE": "1", "FUDAN_CCDC_WHEEL": wheel}
    return subprocess.run(command, shell=True, cwd=folder, env=environment, capture_output=True, text=True)


@pytest.fixture
def folder(tmp_path: Path) -> Path:
    """A server also fetches pandas, which the program does not use. The replay is offline, so it leaves that out."""
    offline = '\n[tool.uv]\nexclude-dependencies = ["pandas"]\n'
    (tmp_path / PROJECT["uv_env"]).write_text((ROOT / PROJECT["uv_env"]).read_text() + offline)
    shutil.copytree(ROOT / "packages" / "python", tmp_path / "packages" / "python")
    return tmp_path


def test_the_longest_horizon_gets_samples_around_the_season(folder: Path) -> None:
    past = pd.period_range("2012-01", "2018-12", freq="M")
    future = table_of(pd.period_range("2019-01", periods=PROJECT["max_prediction_length"], freq="M"))
    table_of(past[:-12]).to_csv(folder / FILES["train_data"])
    table_of(past).to_csv(folder / FILES["historic_data"])
    future.drop(columns="disease_cases").to_csv(folder / FILES["future_data"])
    (folder / FILES["out_file"]).touch()

    for entry_point in ("train", "predict"):
        finished = call(entry_point, folder, os.environ["FUDAN_CCDC_WHEEL"])
        assert finished.returncode == 0, finished.stderr

    samples = pd.read_csv(folder / FILES["out_file"], index_col=["time_period", "location"])
    assert list(samples.index) == list(zip(future["time_period"].astype(str), future["location"]))
    assert list(samples.median(axis=1)) == pytest.approx(list(future["disease_cases"]), rel=0.3)


@pytest.mark.skipif(shutil.which("dotnet") is not None, reason="Needs a path without .NET.")
def test_without_a_wheel_it_says_how_to_give_one(folder: Path) -> None:
    assert "FUDAN_CCDC_WHEEL" in call("train", folder, wheel="").stderr
