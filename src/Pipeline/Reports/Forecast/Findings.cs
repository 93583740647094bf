using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using static FudanCcdc.Pipeline.Reports.ForecastWords;

namespace FudanCcdc.Pipeline.Reports;

/// <summary>One figure that a reader decides from. A page shows it as a tile, and a terminal as a line.</summary>
internal sealed record Finding(string Title, string Figure, string Detail)
{
    /// <summary>The colour of its level of intensity, if it has one.</summary>
    public string? Colour { get; init; }

    public override string ToString() => $"{Title}: {Figure}. {Detail}".TrimEnd();
}

/// <summary>What a forecast says of one location: now, next, and of the season.</summary>
internal sealed class Findings(ForecastSummary run, LocationSummary location)
{
    /// <summary>From this chance on, a peak is spoken of as past.</summary>
    private const double SurelyPassed = 0.9;

    private readonly LocationPicture picture = location.Picture!;
    private readonly ForecastWords words = new(run);

    private Period Period => run.Horizon.Period;

    private string Season => picture.Intensity.SeasonName;

    public Finding[] All() =>
        [Latest(), Next(), .. OutbreakViews.Of(run, location)?.Findings() ?? [Level(), Peak()], .. Asked()];

    /// <summary>An outbreak's first screen has no room for its peak. Null if none is forecast.</summary>
    public Finding? PeakOfOutbreak() =>
        OutbreakViews.Of(run, location) is not null && location.Answers.Peak is not null ? Peak() : null;

    /// <summary>Those that a table's row does not show, where there is something to say.</summary>
    public IEnumerable<Finding> OfSeason() =>
        [
            .. OutbreakViews.Of(run, location)?.Findings() ?? [],
            .. picture.Intensity.Seasons > 0 ? [Level()] : Array.Empty<Finding>(),
            .. location.Answers.Peak is not null ? [Peak()] : Array.Empty<Finding>(),
            .. Asked(),
        ];

    private IEnumerable<Finding> Asked() =>
        [
            .. BedViews.Of(run, location) is BedViews beds ? [beds.NextWeek()] : Array.Empty<Finding>(),
            .. location
                .Answers.Exceedances.GroupBy(row => row.IsChanging ? double.NaN : row.Threshold)
                .Select(rows => Threshold(rows.Last())),
            .. location.Answers.WhatIf.Length > 0 ? [WhatIf(location.Answers.WhatIf)] : Array.Empty<Finding>(),
        ];

    private Finding Latest()
    {
        string reported = IsRevised(picture) ? $" A nowcast: {Number(picture.Reported)} reported so far." : "";
        string trend = picture.HasTrend ? $", {words.Trend(picture)} on the {words.Span.Name} before" : "";
        return new Finding(
            words.Latest,
            Number(picture.Latest),
            $"To {location.LastDay!.Value.Iso()}{trend}.{reported}"
        );
    }

    private Finding Next() =>
        new(
            words.Next,
            Number(picture.Next[Median]),
            $"To {picture.NextEnd.Iso()}. 95 % interval {words.Interval(picture.Next, Low95)}. "
                + (
                    OutbreakViews.Of(run, location) is { IsProbablyOver: true }
                        ? "This allows for missed and imported cases."
                        : $"The chance of a rise is {picture.ChanceOfRise.Percent()}."
                )
        );

    private Finding Level()
    {
        Intensity intensity = picture.Intensity;
        if (picture.Latest <= intensity.Epidemic)
        {
            string limit =
                $"That is up to the epidemic threshold, {Number(intensity.Epidemic)}, by {intensity.Seasons} earlier seasons.";
            return new Finding("Intensity", Intensity.Baseline, limit + Onset());
        }

        if (intensity.LevelOf(picture.Latest) is not int level)
        {
            return new Finding("Intensity", "not rated", WhyNotRated(intensity) + Onset());
        }

        double[] thresholds = intensity.Thresholds;
        string range =
            level == 0 && intensity.Epidemic >= 0 ? $"from {Number(intensity.Epidemic)} to {Number(thresholds[0])}"
            : level == 0 ? $"under {Number(thresholds[0])}"
            : level == thresholds.Length ? $"from {Number(thresholds[^1])}"
            : $"from {Number(thresholds[level - 1])} to {Number(thresholds[level])}";
        string leftOut = intensity.LeftOut > 0 ? $", and not of {intensity.LeftOut} with no epidemic" : "";
        string doubt = intensity.Seasons < Intensity.SeasonsOfAFirmScale ? " So few give only a rough scale." : "";
        string detail = $"That is {range}, by the peaks of {intensity.Seasons} earlier {Season}s{leftOut}.{doubt}";
        return new Finding("Intensity", Intensity.Names[level], detail + Onset()) { Colour = Palette.Levels[level] };
    }

    private string WhyNotRated(Intensity intensity)
    {
        string why =
            intensity.Seasons < Intensity.FewestSeasons
                ? $"Levels need the peaks of two earlier {Season}s."
                : $"The peaks of {intensity.Seasons} earlier {Season}s differ too much to set levels.";
        string share = (picture.Latest / intensity.Record).Percent();
        return intensity.Seasons == 0
            ? why
            : $"{why} The latest is {share} of the highest peak of an earlier {Season}, {Number(intensity.Record)}.";
    }

    /// <summary>A sentence after a space; empty if there is nothing to say.</summary>
    private string Onset() =>
        picture.Onset switch
        {
            { Called: DateOnly called } => $" The onset came on {called.Iso()}.",
            { Median: DateOnly median } => $" The onset is expected on {median.Iso()}.",
            { Chance: >= 0 } => " An onset this season is less likely than not.",
            _ => "",
        };

    private Finding Peak()
    {
        if (location.Answers.Peak is not PeakForecast peak)
        {
            return Highest();
        }

        string when = $"In the {Period.Name} ending {peak.Date[Median].Iso()}";
        string dates = peak.Date[0] == peak.Date[^1] ? "" : $" (95 %: {peak.Date[0].Iso()} to {peak.Date[^1].Iso()})";
        string? level = picture.Intensity.NameOf(peak.Height[Median]);
        string doubt =
            (peak.Season.EarlierYears == 0 ? " With no earlier season, this covers only half a year each way." : "")
            + (peak.Unreported > 0 ? $" It allows for {peak.Unreported.Of(Period.Name)} without a report." : "");
        return new Finding(
            peak.ChancePassed >= SurelyPassed ? "Peak, passed" : "Peak, expected",
            Number(peak.Height[Median]) + (level is null ? "" : $", {level}"),
            $"{when}{dates}. 95 % interval {words.Interval(peak.Height, Low95)}. "
                + $"The chance that it has passed is {Chance(peak.ChancePassed)}.{doubt}"
        );
    }

    private Finding Highest()
    {
        string why = Period.IsDay
            ? "A forecast by week, with --target weekly, looks for the peak."
            : "The counts show no season, so no peak is forecast.";
        string when = picture.Intensity.HighestEnd is DateOnly end ? $"It ended on {end.Iso()}. " : "";
        return new Finding($"Highest recent {words.Span.Name}", Number(picture.Intensity.Highest), when + why);
    }

    private Finding Threshold(Exceedance last) =>
        new(
            (run.HasBeds ? "Beds above " : "Above ")
                + (last.IsChanging ? "the date's threshold" : last.Threshold.Short()),
            Chance(last.ByPeriod),
            $"The chance of such a {Period.Name} from now to {last.Unit.EndDate.Iso()}."
        );

    private Finding WhatIf(QuantileForecast[] rows)
    {
        IEnumerable<string> changes = run.Intervention!.Scalings.Select(scaling =>
            $"{scaling.Symbol} × {scaling.Factor.Exact()} from {scaling.From.Iso()}"
        );
        string title = $"With {string.Join(" and ", changes)}";
        double[]? season = Effect(InterventionEffect.SeasonAverted);
        double[]? peak = Effect(InterventionEffect.PeakChange);
        string details =
            (season is null ? "" : $" By the season's end, {Averted(season).Median} ({Averted(season).Range}).")
            + (peak is null ? "" : $" The peak changes by {Number(peak[Median])} ({Range(peak)}).");
        if (Effect(InterventionEffect.Averted) is not double[] averted)
        {
            return new Finding(title, "see what-if.csv", details.TrimStart());
        }

        DateOnly end = rows.Last(row => row.Unit.Target == InterventionEffect.Averted).Unit.EndDate;
        return new Finding(
            title,
            Averted(averted).Median,
            $"By {end.Iso()}; 95 % interval {Averted(averted).Range}.{details}"
        );

        (string Median, string Range) Averted(double[] five) =>
            five[Median] < 0
                ? ($"{Number(-five[Median])} more", Range([-five[^1], -five[0]]))
                : ($"{Number(five[Median])} averted", Range(five));

        double[]? Effect(string target) =>
            rows.LastOrDefault(row => row.Unit.Target == target) is { } row ? Quantiles.Five(row.Values) : null;

        // A dash could be taken for a minus.
        string Range(double[] five) => $"{Number(five[0])} to {Number(five[^1])}";
    }

    private string Number(double value) => run.Label.Number(value);
}
