"""The five functions, against the command line and against tables whose answers are known."""

import datetime
import html
import subprocess
import warnings
from pathlib import Path

import pandas as pd
import pytest
from conftest import FLU, ROOT, steady

import fudan_ccdc
import fudan_ccdc_program

pytestmark = pytest.mark.filterwarnings("ignore::fudan_ccdc.FudanCcdcWarning")

SARS = ROOT / "examples" / "sars-hong-kong-2003.csv"


def next_medians(result: fudan_ccdc.Result) -> dict[str, float]:
    rows = result.quantiles.query("horizon == 1 and output_type_id == 0.5")
    return dict(zip(rows["location"], rows["value"]))


def test_quantiles_equal_the_commands(flu: pd.DataFrame, tmp_path: Path) -> None:
    command = [str(fudan_ccdc_program.PATH), "forecast", str(FLU), "--reference-date", "2024-12-04"]
    subprocess.run([*command, "--out", tmp_path], check=True, capture_output=True)
    dates = ["reference_date", "target_end_date"]
    expected = pd.read_csv(tmp_path / "forecast.csv", dtype={"location": str}, parse_dates=dates)

    result = fudan_ccdc.forecast(flu, reference_date=datetime.date(2024, 12, 4))

    pd.testing.assert_frame_equal(result.quantiles, expected, check_exact=True)
    assert html.escape(result.report) in result._repr_html_()
    assert "<svg" in result.report


@pytest.mark.parametrize(
    "names", [['St "Mary", East', "two\nlines", "臺北市", "=SUM(A1)", "semi;colon", "#1"], ["06", "007"], ["NA", "ZA"]]
)
def test_names_come_through_whole(names: list[str]) -> None:
    medians = next_medians(fudan_ccdc.forecast(steady(names), model="flat"))

    assert medians == pytest.approx({name: 100 * (place + 1) for place, name in enumerate(names)}, rel=0.05)


@pytest.mark.parametrize("zone", ["Asia/Taipei", "Pacific/Honolulu"])
@pytest.mark.parametrize("hours", [0, 23])
def test_a_time_is_its_own_zones_day(zone: str, hours: int) -> None:
    cases = steady(["A"])
    cases["date"] = (cases["date"] + pd.Timedelta(hours=hours)).dt.tz_localize(zone)

    result = fudan_ccdc.forecast(cases.set_index("date"), model="flat")

    assert list(result.status["last_date"]) == [pd.Timestamp("2025-03-01")]


@pytest.mark.parametrize("kind", ["float64", "Int64", "object"])
def test_a_missing_count_is_no_zero(kind: str) -> None:
    cases = steady(["A"]).astype({"cases": kind})
    cases.loc[37, "cases"] = None

    recent = fudan_ccdc.forecast(cases, model="flat").recent.dropna()

    assert cases["date"][37] not in set(recent["date"])
    assert recent["value"].min() > 90


def test_a_series_by_month() -> None:
    months = pd.period_range(end="2024-06", periods=40, freq="M")
    cases = pd.Series([500 + index % 3 for index in range(40)], months)

    assert fudan_ccdc.forecast(cases, model="flat").quantiles["target_end_date"][0] == pd.Timestamp("2024-07-31")


@pytest.mark.parametrize("header,week", [("epiweek", "W-SUN"), ("week_start", "W-SAT"), ("date", "W-MON")])
def test_a_week_keeps_its_days(header: str, week: str) -> None:
    weeks = pd.period_range(end="2025-01-15", periods=40, freq=week)
    cases = pd.DataFrame({header: weeks, "cases": steady(["A"])["cases"]})

    assert fudan_ccdc.forecast(cases, model="flat").status["last_date"][0] == weeks[-1].end_time.normalize()


def test_three_decimals_are_no_thousands() -> None:
    cases = steady(["A"]).assign(cases=lambda frame: (frame["cases"] * 10 + 2001) / 1000)

    assert next_medians(fudan_ccdc.forecast(cases, model="flat"))["A"] == pytest.approx(3, rel=0.05)


def test_a_frames_own_parts_serve_as_arguments() -> None:
    cases = steady(["A", "B"])
    grouped = pd.concat(dict(list(cases.groupby("location"))), names=["location", None])

    result = fudan_ccdc.forecast(
        grouped, model="flat", location=cases["location"][-1:], reference_date=cases["date"].values[-1]
    )

    assert next_medians(result) == pytest.approx({"B": 200}, rel=0.05)
    with pytest.raises(fudan_ccdc.InputError, match="a dict is no table"):
        fudan_ccdc.forecast(cases.to_dict())


def test_ages_are_added_with_a_warning_or_kept_apart() -> None:
    cases = pd.concat([steady(["A", "B"]).assign(age=age) for age in ("00", "05")])

    with pytest.warns(fudan_ccdc.FudanCcdcWarning, match="^cases.csv: rows that differ in 'age' were added up"):
        summed = fudan_ccdc.forecast(cases, model="flat")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        apart = fudan_ccdc.forecast(cases, model="flat", by=["location", "age"], reference_date="2025-03-02")

    assert next_medians(summed)["A"] == pytest.approx(200, rel=0.05)
    assert set(apart.quantiles["age"]) == {"00", "05", "all"}


def test_an_error_has_the_programs_message(flu: pd.DataFrame) -> None:
    with pytest.raises(fudan_ccdc.InputError, match="^cases.csv: .*Atlantis"):
        fudan_ccdc.forecast(flu, location="Atlantis")


def test_frames_and_results_serve_as_arguments(tmp_path: Path) -> None:
    cases = steady(["A", "B"])
    people = pd.DataFrame({"location": ["A", "B"], "population": [1e5, 1e6]})
    before = fudan_ccdc.forecast(cases, model="flat", reference_date="2025-02-23", samples=3, out=tmp_path)

    now = fudan_ccdc.forecast(cases, model="flat", population=people, per=1000, previous=before, out=tmp_path)

    assert now.changes.query("kind == 'outcome'")["now"].tolist() == cases.groupby("location")["cases"].last().tolist()
    assert now.recent["rate"][0] == pytest.approx(now.recent["value"][0] / 100)
    assert "samples" in before.tables and "samples" not in now.tables


def test_a_comparisons_forecasts_score_as_it_did() -> None:
    cases = steady(["A", "B"])
    backtest = fudan_ccdc.compare(cases, origins=("2025-01-05", "2025-01-19"), models=["pretrained", "flat"])

    scored = fudan_ccdc.score(backtest, truth=cases, relative_to="flat", horizons=range(1, 5))

    overall = "horizon == 'all' and location == 'all'"
    expected, found = (result.scores.query(overall).set_index("model")["wis"] for result in (backtest, scored))
    assert found.to_dict() == pytest.approx(expected.to_dict())


def test_a_result_is_scored_after_its_files_were_replaced(tmp_path: Path) -> None:
    cases = steady(["A"])
    right = fudan_ccdc.forecast(cases, model="flat", reference_date="2025-01-05", out=tmp_path)
    tripled = cases.assign(cases=3 * cases["cases"])
    wrong = fudan_ccdc.forecast(tripled, model="flat", reference_date="2025-01-05", out=tmp_path)

    scores = fudan_ccdc.score({"right": right, "wrong": wrong}, truth=cases).scores

    wis = scores.query("horizon == 'all' and location == 'all'").set_index("model")["wis"]
    assert wis["right"] < 20 < wis["wrong"]


def test_alerts_find_a_planted_outbreak() -> None:
    cases = steady(["A", "B"])
    cases.loc[39, "cases"] = 300

    alerts = fudan_ccdc.alerts(cases, exit_code=True).alerts

    assert alerts[alerts["alarm"]][["location", "date"]].values.tolist() == [["A", pd.Timestamp("2025-03-01")]]


def test_no_table_has_dates_as_text(flu: pd.DataFrame) -> None:
    what_if = "beta:0.9:2024-12-16"
    results = [
        fudan_ccdc.forecast(flu, reference_date="2024-12-04", horizon=26, threshold=900, scale=what_if, stay_mean=5),
        fudan_ccdc.forecast(SARS, reference_date="2003-04-10", samples=2),
        fudan_ccdc.fit(SARS, model="renewal", intervention=["2003-03-26:quarantine"]),
    ]

    for table in (table for result in results for table in [*result.tables.values(), *result.sum.values()]):
        texts = table.select_dtypes(exclude="datetime").astype(str)
        assert [name for name in texts if texts[name].str.fullmatch(r"\d{4}-\d\d-\d\d").any()] == []
    assert results[2].effects["date"].tolist() == [pd.Timestamp("2003-03-26")]
