"""Written from the program's flags by GeneratedFileTests. Do not edit."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Literal

from ._result import Result
from ._run import Date, PathLike, Table, run


def forecast(
    data: Table,
    *,
    label: str | None = None,
    total: str | None = None,
    track_record: int | None = None,
    out: PathLike | None = None,
    model: PathLike | None = None,
    reference_date: Date | None = None,
    population: Table | None = None,
    allow_look_ahead: bool = False,
    signal: Table | Sequence[Table] | None = None,
    signal_column: str | Sequence[str] | None = None,
    calendar: Table | None = None,
    samples: int | None = None,
    threshold: float | Table | Sequence[float | Table] | None = None,
    scale: str | Sequence[str] | None = None,
    previous: PathLike | None = None,
    per: float | None = None,
    names: Table | None = None,
    beds_column: str | None = None,
    stay_mean: float | None = None,
    stay_sd: float | None = None,
    delay_mean: float | None = None,
    delay_sd: float | None = None,
    report_delay_mean: float | None = None,
    report_delay_sd: float | None = None,
    target: Literal["daily", "weekly", "monthly"] | None = None,
    horizon: int | None = None,
    shard: str | None = None,
    seed: int | None = None,
    members: int | None = None,
    disease: str | None = None,
    incubation_mean: float | None = None,
    incubation_sd: float | None = None,
    generation_mean: float | None = None,
    generation_sd: float | None = None,
    location: str | Sequence[str] | None = None,
    from_: Date | None = None,
    to: Date | None = None,
    date_column: str | None = None,
    location_column: str | None = None,
    count_column: str | None = None,
    counts: Literal["daily", "cumulative", "weekly", "monthly"] | None = None,
    measure: Literal["count", "rate", "percentage", "proportion", "stock"] | None = None,
    where: str | Sequence[str] | Mapping[str, object] | None = None,
    sum_over: str | Sequence[str] | None = None,
    repeated: Literal["sum", "first", "last"] | None = None,
    absent: Literal["zero", "unknown"] | None = None,
    drop_last: int | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    decimal: Literal["dot", "comma"] | None = None,
    weeks: Literal["mmwr", "iso"] | None = None,
    week_date: Literal["start", "end"] | None = None,
    season_start: int | None = None,
    season_end: int | None = None,
    missing: str | Sequence[str] | None = None,
    reading: PathLike | None = None,
    reports: Literal["add", "replace"] | None = None,
    by: str | Sequence[str] | None = None,
    hierarchy: Table | None = None,
) -> Result:
    """Forecast every location of a file.

    Args:
        data: A frame of counts, or the path or address of a table.
        label: WORD. What the report calls the numbers. Default: from the file.
        total: NAME|sum. The location that the report opens on, or sum to add them all up. Default: guessed.
        track_record: N. Past weeks or months to replay for the report. Default: up to 8, where that is quick.
        out: A folder to keep the files in. Default: a temporary one.
        model: NAME|PATH. pretrained (default); hybrid, control or counts, trained on the spot; nonlocal; chains;
            seasonal; flat; or a model file.
        reference_date: DATE. The forecast sees only earlier dates. Default: the day after the data end.
        population: FILE. A table of location and population. No quantile exceeds those.
        allow_look_ahead: Use the newest built-in model, even if it was trained past the reference date.
        signal: FILE. Another measure of the same places, read with no input flags. Repeatable.
        signal_column: NAME. The column of each --signal, or of FILE itself if there is none. Repeatable.
        calendar: FILE. Days off, past and future: date, name and optionally location. Default: Christmas.
        samples: N. Write so many joint paths to samples.csv.
        threshold: N|FILE. Write the chance of exceeding a value to thresholds.csv. A FILE has the columns location and
            threshold, and may have a date. Repeatable.
        scale: NAME:FACTOR:DATE. Write to what-if.csv what multiplying beta or ell from a date on would do. Repeatable.
        previous: DIR. The --out of an earlier forecast. Writes changes.csv.
        per: N. Append the rate among N people to the tables, from the populations.
        names: FILE. A table of location and location_name, for the report. Default: the population file's.
        beds_column: NAME. The column of patients in hospital. Writes beds.csv, with a fitted stay.
        stay_mean: DAYS. The mean stay of an admission. Writes beds.csv.
        stay_sd: DAYS. Its SD. Default: the mean.
        delay_mean: DAYS. From infection to the date in the file, for R. 0 is no delay. Default: the incubation period.
        delay_sd: DAYS. Its standard deviation. Default: half the mean.
        report_delay_mean: DAYS. From that date until a case is in the file, which corrects the last days. Default: from
            the file's vintages, or none.
        report_delay_sd: DAYS. Its standard deviation. Default: half the mean.
        target: daily|weekly|monthly. Forecast days, months, or weeks: a weekly file's own, else Sunday to Saturday.
            Default: weeks or months for such counts, else days.
        horizon: N. Periods ahead: up to 28 days, 26 weeks or 12 months. By default, 28, 4 or 3.
        shard: I/N. Do part I of N, counting from 1. Give each part its own --out, and join them with merge.
        seed: N. Fixes training: the same seed gives the same result. Default: 1.
        members: N. Networks averaged in a trained model. Default: 4.
        disease: NAME. Presets the incubation period and the generation time, which their own flags override: flu,
            covid, rsv, dengue, measles, ebola, marburg, mpox, mpox-clade-i, cholera, diphtheria, plague, sars, mers,
            zika, chikungunya, pertussis, hepatitis-a, norovirus, chickenpox, unknown.
        incubation_mean: DAYS. The mean of a log-normal incubation period. Default: the disease's, or the papers' kernel
            for COVID-19.
        incubation_sd: DAYS. Its standard deviation.
        generation_mean: DAYS. The mean generation time, behind R and what-ifs. Default: the disease's, or 5.
        generation_sd: DAYS. Its standard deviation. Default: the disease's share of the mean, or half.
        location: NAME. Keep this location. Repeatable.
        from_: DATE. Ignore earlier dates. A daily file's cumulative counts start here.
        to: DATE. Ignore later dates.
        date_column: NAME. The column of dates, YEAR+WEEK or YEAR+MONTH.
        location_column: NAME. The column of location names, or columns if each column is a location.
        count_column: NAME. The column of counts.
        counts: daily|cumulative|weekly|monthly. What the numbers count.
        measure: count|rate|percentage|proportion|stock. What kind of number each value is.
        where: COLUMN=VALUE. Keep only rows with this value. Repeatable.
        sum_over: COLUMN. Add up rows that differ in this column. Repeatable.
        repeated: sum|first|last. What to do with rows of one location and date.
        absent: zero|unknown. What a day, week or month with no row is.
        drop_last: N. Ignore each location's last N days, which are still incomplete.
        sheet: NAME. The sheet of a workbook.
        encoding: NAME. The text encoding, such as windows-1250.
        date_order: dmy|mdy. How to read 01/02/2021.
        decimal: dot|comma. The decimal mark; the other separates thousands.
        weeks: mmwr|iso. How weeks are numbered.
        week_date: start|end. Which day of its week a weekly count's date is.
        season_start: N. The first week or month of a season that is named for its first year.
        season_end: N. The last week or month of a season that is named for its second year.
        missing: TEXT. A mark for an unknown or suppressed number, such as '<5'. Repeatable.
        reading: FILE. A reading from data --save-reading, to use in place of guessing.
        reports: add|replace. What a date's later reports do to its earlier ones.
        by: COLUMN. Keep a series for each value of this column, and add their sums. Columns not named are summed,
            places too. Repeatable.
        hierarchy: FILE. A table of location and parent. Each parent is a series too.
    """
    arguments = dict(locals())
    return run("forecast", arguments.pop("data"), arguments)


def fit(
    data: Table,
    *,
    model: Literal["nonlocal", "chains", "import", "seasonal", "renewal"] | None = None,
    out: PathLike | None = None,
    objective: Literal["l2", "penalised", "counts"] | None = None,
    chains: float | str | None = None,
    variant: Literal["capped", "plain"] | None = None,
    procedure: Literal["joint", "sequential"] | None = None,
    ell: Literal["each", "shared"] | None = None,
    stages: int | None = None,
    chain_seeds: float | str | Sequence[float | str] | None = None,
    kernels: PathLike | None = None,
    source: str | None = None,
    method: Literal["lm", "mcmc"] | None = None,
    theta: float | None = None,
    travel_peaks: Date | Sequence[Date] | None = None,
    start: Date | None = None,
    draws: int | None = None,
    seed: int | None = None,
    disease: str | None = None,
    incubation_mean: float | None = None,
    incubation_sd: float | None = None,
    generation_mean: float | None = None,
    generation_sd: float | None = None,
    delay_mean: float | None = None,
    delay_sd: float | None = None,
    report_delay_mean: float | None = None,
    report_delay_sd: float | None = None,
    intervention: str | Sequence[str] | None = None,
    location: str | Sequence[str] | None = None,
    from_: Date | None = None,
    to: Date | None = None,
    date_column: str | None = None,
    location_column: str | None = None,
    count_column: str | None = None,
    counts: Literal["daily", "cumulative", "weekly", "monthly"] | None = None,
    measure: Literal["count", "rate", "percentage", "proportion", "stock"] | None = None,
    where: str | Sequence[str] | Mapping[str, object] | None = None,
    sum_over: str | Sequence[str] | None = None,
    repeated: Literal["sum", "first", "last"] | None = None,
    absent: Literal["zero", "unknown"] | None = None,
    drop_last: int | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    decimal: Literal["dot", "comma"] | None = None,
    weeks: Literal["mmwr", "iso"] | None = None,
    week_date: Literal["start", "end"] | None = None,
    season_start: int | None = None,
    season_end: int | None = None,
    missing: str | Sequence[str] | None = None,
    reading: PathLike | None = None,
    reports: Literal["add", "replace"] | None = None,
) -> Result:
    """Fit a mechanistic model.

    Args:
        data: A frame of counts, or the path or address of a table.
        model: nonlocal|chains|import|seasonal|renewal. The model. Default: nonlocal.
        out: A folder to keep the files in. Default: a temporary one.
        objective: l2|penalised|counts. The papers' ℓ² on cumulative counts, Singapore's penalised one, or daily counts
            by their noise. Default: counts for nonlocal and MCMC, else l2.
        chains: N|auto. chains: how many. Default: auto.
        variant: capped|plain. chains: the Iran paper's equation for G (default) or the Singapore papers'.
        procedure: joint|sequential. chains: refine all together (default), or chain after chain as in the papers.
        ell: each|shared. chains: an isolation rate for each (default), or one for all.
        stages: N. chains: with 2, each chain's β and ℓ change on a fitted day.
        chain_seeds: N,N…|fit. chains: the number first infected in each. Default: 1, or fit in mid-epidemic.
        kernels: FILE. chains: a JSON file that replaces f2, f3 or f4.
        source: NAME. import: the location that exports cases to --location.
        method: lm|mcmc. import: Levenberg-Marquardt (default), or MCMC with credible intervals.
        theta: SHARE. import: the share of the source's exposed who leave each day. Default: estimated.
        travel_peaks: DATE,DATE…. import: the peaks of ν(t). Default: steady travel.
        start: DATE. import: the day of the source's first infections. Default: searched for.
        draws: N. import: MCMC draws for each of four walkers. Default: 4000.
        seed: N. import: fixes the MCMC's random numbers. Default: 1.
        disease: NAME. Presets the incubation period and the generation time, which their own flags override: flu,
            covid, rsv, dengue, measles, ebola, marburg, mpox, mpox-clade-i, cholera, diphtheria, plague, sars, mers,
            zika, chikungunya, pertussis, hepatitis-a, norovirus, chickenpox, unknown.
        incubation_mean: DAYS. The mean of a log-normal incubation period. Default: the disease's, or the papers' kernel
            for COVID-19.
        incubation_sd: DAYS. Its standard deviation.
        generation_mean: DAYS. The mean generation time, behind R and what-ifs. Default: the disease's, or 5.
        generation_sd: DAYS. Its standard deviation. Default: the disease's share of the mean, or half.
        delay_mean: DAYS. From infection to the date in the file, for R. 0 is no delay. Default: the incubation period.
        delay_sd: DAYS. Its standard deviation. Default: half the mean.
        report_delay_mean: DAYS. From that date until a case is in the file, which corrects the last days. Default: from
            the file's vintages, or none.
        report_delay_sd: DAYS. Its standard deviation. Default: half the mean.
        intervention: DATE[:NAME]. Renewal: let R step on this day, and write effects.csv. Repeatable.
        location: NAME. Keep this location. Repeatable.
        from_: DATE. Ignore earlier dates. A daily file's cumulative counts start here.
        to: DATE. Ignore later dates.
        date_column: NAME. The column of dates, YEAR+WEEK or YEAR+MONTH.
        location_column: NAME. The column of location names, or columns if each column is a location.
        count_column: NAME. The column of counts.
        counts: daily|cumulative|weekly|monthly. What the numbers count.
        measure: count|rate|percentage|proportion|stock. What kind of number each value is.
        where: COLUMN=VALUE. Keep only rows with this value. Repeatable.
        sum_over: COLUMN. Add up rows that differ in this column. Repeatable.
        repeated: sum|first|last. What to do with rows of one location and date.
        absent: zero|unknown. What a day, week or month with no row is.
        drop_last: N. Ignore each location's last N days, which are still incomplete.
        sheet: NAME. The sheet of a workbook.
        encoding: NAME. The text encoding, such as windows-1250.
        date_order: dmy|mdy. How to read 01/02/2021.
        decimal: dot|comma. The decimal mark; the other separates thousands.
        weeks: mmwr|iso. How weeks are numbered.
        week_date: start|end. Which day of its week a weekly count's date is.
        season_start: N. The first week or month of a season that is named for its first year.
        season_end: N. The last week or month of a season that is named for its second year.
        missing: TEXT. A mark for an unknown or suppressed number, such as '<5'. Repeatable.
        reading: FILE. A reading from data --save-reading, to use in place of guessing.
        reports: add|replace. What a date's later reports do to its earlier ones.
    """
    arguments = dict(locals())
    return run("fit", arguments.pop("data"), arguments)


def alerts(
    data: Table,
    *,
    out: PathLike | None = None,
    since: Date | None = None,
    reference_date: Date | None = None,
    false_alarms: float | None = None,
    target: Literal["daily", "weekly", "monthly"] | None = None,
    exit_code: bool = False,
    label: str | None = None,
    population: Table | None = None,
    report_delay_mean: float | None = None,
    per: float | None = None,
    names: Table | None = None,
    calendar: Table | None = None,
    by: str | Sequence[str] | None = None,
    hierarchy: Table | None = None,
    location: str | Sequence[str] | None = None,
    from_: Date | None = None,
    to: Date | None = None,
    date_column: str | None = None,
    location_column: str | None = None,
    count_column: str | None = None,
    counts: Literal["daily", "cumulative", "weekly", "monthly"] | None = None,
    measure: Literal["count", "rate", "percentage", "proportion", "stock"] | None = None,
    where: str | Sequence[str] | Mapping[str, object] | None = None,
    sum_over: str | Sequence[str] | None = None,
    repeated: Literal["sum", "first", "last"] | None = None,
    absent: Literal["zero", "unknown"] | None = None,
    drop_last: int | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    decimal: Literal["dot", "comma"] | None = None,
    weeks: Literal["mmwr", "iso"] | None = None,
    week_date: Literal["start", "end"] | None = None,
    season_start: int | None = None,
    season_end: int | None = None,
    missing: str | Sequence[str] | None = None,
    reading: PathLike | None = None,
    reports: Literal["add", "replace"] | None = None,
) -> Result:
    """Find the recent counts that are unusually high.

    Args:
        data: A frame of counts, or the path or address of a table.
        out: A folder to keep the files in. Default: a temporary one.
        since: DATE. The first date to judge. Default: the last 7 days, or 4 weeks or months.
        reference_date: DATE. See only earlier dates. Default: the day after the data end.
        false_alarms: SHARE. The chance under which an alarm is raised. Default: 0.005.
        target: daily|weekly|monthly. weekly sums daily counts into weeks. Default: the file's period.
        exit_code: Exit with 4 if there is an alarm.
        label: WORD. What the report calls the numbers. Default: from the file.
        population: FILE. A table of location and population, for --per.
        report_delay_mean: DAYS. Until a case is in the file. Default: from the file's vintages, or none.
        per: N. Append the rate among N people to the tables, from the populations.
        names: FILE. A table of location and location_name, for the report. Default: the population file's.
        calendar: FILE. Days off, past and future: date, name and optionally location. Default: Christmas.
        by: COLUMN. Keep a series for each value of this column, and add their sums. Columns not named are summed,
            places too. Repeatable.
        hierarchy: FILE. A table of location and parent. Each parent is a series too.
        location: NAME. Keep this location. Repeatable.
        from_: DATE. Ignore earlier dates. A daily file's cumulative counts start here.
        to: DATE. Ignore later dates.
        date_column: NAME. The column of dates, YEAR+WEEK or YEAR+MONTH.
        location_column: NAME. The column of location names, or columns if each column is a location.
        count_column: NAME. The column of counts.
        counts: daily|cumulative|weekly|monthly. What the numbers count.
        measure: count|rate|percentage|proportion|stock. What kind of number each value is.
        where: COLUMN=VALUE. Keep only rows with this value. Repeatable.
        sum_over: COLUMN. Add up rows that differ in this column. Repeatable.
        repeated: sum|first|last. What to do with rows of one location and date.
        absent: zero|unknown. What a day, week or month with no row is.
        drop_last: N. Ignore each location's last N days, which are still incomplete.
        sheet: NAME. The sheet of a workbook.
        encoding: NAME. The text encoding, such as windows-1250.
        date_order: dmy|mdy. How to read 01/02/2021.
        decimal: dot|comma. The decimal mark; the other separates thousands.
        weeks: mmwr|iso. How weeks are numbered.
        week_date: start|end. Which day of its week a weekly count's date is.
        season_start: N. The first week or month of a season that is named for its first year.
        season_end: N. The last week or month of a season that is named for its second year.
        missing: TEXT. A mark for an unknown or suppressed number, such as '<5'. Repeatable.
        reading: FILE. A reading from data --save-reading, to use in place of guessing.
        reports: add|replace. What a date's later reports do to its earlier ones.
    """
    arguments = dict(locals())
    return run("alerts", arguments.pop("data"), arguments)


def compare(
    data: Table,
    *,
    origins: Date | Sequence[Date],
    label: str | None = None,
    out: PathLike | None = None,
    signal: Table | Sequence[Table] | None = None,
    signal_column: str | Sequence[str] | None = None,
    calendar: Table | None = None,
    models: str | Sequence[str] | None = None,
    truth: Table | None = None,
    relative_to: Table | None = None,
    recipe: Literal["default", "paper"] | None = None,
    allow_look_ahead: bool = False,
    population: Table | None = None,
    shard: str | None = None,
    step: int | None = None,
    train_data: Table | Sequence[Table] | None = None,
    retrain_every: int | None = None,
    seeds: int | None = None,
    target: Literal["daily", "weekly", "monthly"] | None = None,
    horizon: int | None = None,
    seed: int | None = None,
    members: int | None = None,
    disease: str | None = None,
    incubation_mean: float | None = None,
    incubation_sd: float | None = None,
    location: str | Sequence[str] | None = None,
    from_: Date | None = None,
    to: Date | None = None,
    date_column: str | None = None,
    location_column: str | None = None,
    count_column: str | None = None,
    counts: Literal["daily", "cumulative", "weekly", "monthly"] | None = None,
    measure: Literal["count", "rate", "percentage", "proportion", "stock"] | None = None,
    where: str | Sequence[str] | Mapping[str, object] | None = None,
    sum_over: str | Sequence[str] | None = None,
    repeated: Literal["sum", "first", "last"] | None = None,
    absent: Literal["zero", "unknown"] | None = None,
    drop_last: int | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    decimal: Literal["dot", "comma"] | None = None,
    weeks: Literal["mmwr", "iso"] | None = None,
    week_date: Literal["start", "end"] | None = None,
    season_start: int | None = None,
    season_end: int | None = None,
    missing: str | Sequence[str] | None = None,
    reading: PathLike | None = None,
    reports: Literal["add", "replace"] | None = None,
    by: str | Sequence[str] | None = None,
    hierarchy: Table | None = None,
) -> Result:
    """Backtest models from past dates and score them. An interrupted run resumes.

    Args:
        data: A frame of counts, or the path or address of a table.
        origins: A[..B]. One reference date, or the first and last. A pair gives the first and the last.
        label: WORD. What the report calls the numbers. Default: from the file.
        out: A folder to keep the files in. Default: a temporary one.
        signal: FILE. Another measure of the same places, read with no input flags. Repeatable.
        signal_column: NAME. The column of each --signal, or of FILE itself if there is none. Repeatable.
        calendar: FILE. Days off, past and future: date, name and optionally location. Default: Christmas.
        models: M,M…. Model names or files. Default: hybrid,counts,nonlocal,flat, or for months
            pretrained,seasonal,flat.
        truth: FILE. What happened, read with --from alone of the input flags. Default: FILE as last revised.
        relative_to: NAME|FILE. The model, or table of forecasts, that ratios are taken to. Default: the last model.
        recipe: default|paper. With paper, hybrid and counts follow the Taiwan paper's own method.
        allow_look_ahead: Run a model that was trained past an origin. The results then say so.
        population: FILE. A table of location and population. No quantile exceeds those.
        shard: I/N. Do part I of N, counting from 1. Give each part its own --out, and join them with merge.
        step: N. Days between origins. Default: one period of the target.
        train_data: FILE. Train on this file, read with no input flags and cut at each training date. Default: FILE.
            Repeatable.
        retrain_every: N. Origins between trainings. Default: 28 days' worth.
        seeds: N. Train with this many seeds; forecasts are their average. Default: 3 for one location, else 1.
        target: daily|weekly|monthly. Forecast days, months, or weeks: a weekly file's own, else Sunday to Saturday.
            Default: weeks or months for such counts, else days.
        horizon: N. Periods ahead: up to 28 days, 26 weeks or 12 months. By default, 28, 4 or 3.
        seed: N. Fixes training: the same seed gives the same result. Default: 1.
        members: N. Networks averaged in a trained model. Default: 4.
        disease: NAME. Presets the incubation period and the generation time, which their own flags override: flu,
            covid, rsv, dengue, measles, ebola, marburg, mpox, mpox-clade-i, cholera, diphtheria, plague, sars, mers,
            zika, chikungunya, pertussis, hepatitis-a, norovirus, chickenpox, unknown.
        incubation_mean: DAYS. The mean of a log-normal incubation period. Default: the disease's, or the papers' kernel
            for COVID-19.
        incubation_sd: DAYS. Its standard deviation.
        location: NAME. Keep this location. Repeatable.
        from_: DATE. Ignore earlier dates. A daily file's cumulative counts start here.
        to: DATE. Ignore later dates.
        date_column: NAME. The column of dates, YEAR+WEEK or YEAR+MONTH.
        location_column: NAME. The column of location names, or columns if each column is a location.
        count_column: NAME. The column of counts.
        counts: daily|cumulative|weekly|monthly. What the numbers count.
        measure: count|rate|percentage|proportion|stock. What kind of number each value is.
        where: COLUMN=VALUE. Keep only rows with this value. Repeatable.
        sum_over: COLUMN. Add up rows that differ in this column. Repeatable.
        repeated: sum|first|last. What to do with rows of one location and date.
        absent: zero|unknown. What a day, week or month with no row is.
        drop_last: N. Ignore each location's last N days, which are still incomplete.
        sheet: NAME. The sheet of a workbook.
        encoding: NAME. The text encoding, such as windows-1250.
        date_order: dmy|mdy. How to read 01/02/2021.
        decimal: dot|comma. The decimal mark; the other separates thousands.
        weeks: mmwr|iso. How weeks are numbered.
        week_date: start|end. Which day of its week a weekly count's date is.
        season_start: N. The first week or month of a season that is named for its first year.
        season_end: N. The last week or month of a season that is named for its second year.
        missing: TEXT. A mark for an unknown or suppressed number, such as '<5'. Repeatable.
        reading: FILE. A reading from data --save-reading, to use in place of guessing.
        reports: add|replace. What a date's later reports do to its earlier ones.
        by: COLUMN. Keep a series for each value of this column, and add their sums. Columns not named are summed,
            places too. Repeatable.
        hierarchy: FILE. A table of location and parent. Each parent is a series too.
    """
    arguments = dict(locals())
    return run("compare", arguments.pop("data"), arguments)


def score(
    forecasts: Table | Sequence[Table] | Mapping[str, Table],
    *,
    truth: Table | None = None,
    relative_to: Table | None = None,
    origins: Date | Sequence[Date] | None = None,
    horizons: int | str | Sequence[int | str] | None = None,
    target_name: str | Sequence[str] | None = None,
    out: PathLike | None = None,
    location: str | Sequence[str] | None = None,
    from_: Date | None = None,
    to: Date | None = None,
    date_column: str | None = None,
    location_column: str | None = None,
    count_column: str | None = None,
    counts: Literal["daily", "cumulative", "weekly", "monthly"] | None = None,
    measure: Literal["count", "rate", "percentage", "proportion", "stock"] | None = None,
    where: str | Sequence[str] | Mapping[str, object] | None = None,
    sum_over: str | Sequence[str] | None = None,
    repeated: Literal["sum", "first", "last"] | None = None,
    absent: Literal["zero", "unknown"] | None = None,
    drop_last: int | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    decimal: Literal["dot", "comma"] | None = None,
    weeks: Literal["mmwr", "iso"] | None = None,
    week_date: Literal["start", "end"] | None = None,
    season_start: int | None = None,
    season_end: int | None = None,
    missing: str | Sequence[str] | None = None,
    reading: PathLike | None = None,
    reports: Literal["add", "replace"] | None = None,
    by: str | Sequence[str] | None = None,
    hierarchy: Table | None = None,
) -> Result:
    """Score and rank anyone's forecasts, or a whole hub's, as CSV.

    Args:
        forecasts: Frames of quantiles, results, files or a hub's folder: one, several, or several by name.
        truth: FILE. What happened. The input flags apply to it. Default: the hub's own data.
        relative_to: NAME|FILE. The model that ratios are taken to. Default: the last, or a hub's baseline.
        origins: A[..B]. Score only these reference dates. A pair gives the first and the last.
        horizons: A[..B]. Score only these horizons. A pair gives the first and the last.
        target_name: NAME. Score only this target. Repeatable.
        out: A folder to keep the files in. Default: a temporary one.
        location: NAME. Keep this location. Repeatable.
        from_: DATE. Ignore earlier dates. A daily file's cumulative counts start here.
        to: DATE. Ignore later dates.
        date_column: NAME. The column of dates, YEAR+WEEK or YEAR+MONTH.
        location_column: NAME. The column of location names, or columns if each column is a location.
        count_column: NAME. The column of counts.
        counts: daily|cumulative|weekly|monthly. What the numbers count.
        measure: count|rate|percentage|proportion|stock. What kind of number each value is.
        where: COLUMN=VALUE. Keep only rows with this value. Repeatable.
        sum_over: COLUMN. Add up rows that differ in this column. Repeatable.
        repeated: sum|first|last. What to do with rows of one location and date.
        absent: zero|unknown. What a day, week or month with no row is.
        drop_last: N. Ignore each location's last N days, which are still incomplete.
        sheet: NAME. The sheet of a workbook.
        encoding: NAME. The text encoding, such as windows-1250.
        date_order: dmy|mdy. How to read 01/02/2021.
        decimal: dot|comma. The decimal mark; the other separates thousands.
        weeks: mmwr|iso. How weeks are numbered.
        week_date: start|end. Which day of its week a weekly count's date is.
        season_start: N. The first week or month of a season that is named for its first year.
        season_end: N. The last week or month of a season that is named for its second year.
        missing: TEXT. A mark for an unknown or suppressed number, such as '<5'. Repeatable.
        reading: FILE. A reading from data --save-reading, to use in place of guessing.
        reports: add|replace. What a date's later reports do to its earlier ones.
        by: COLUMN. Keep a series for each value of this column, and add their sums. Columns not named are summed,
            places too. Repeatable.
        hierarchy: FILE. A table of location and parent. Each parent is a series too.
    """
    arguments = dict(locals())
    return run("score", arguments.pop("forecasts"), arguments)
