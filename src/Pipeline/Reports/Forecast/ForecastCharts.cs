using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Reports;

/// <summary>Forecasts drawn against the counts.</summary>
internal static class ForecastCharts
{
    /// <summary>Below this count, a log scale would make chance look like waves.</summary>
    private const double LeastCountForLogScale = 10;

    /// <summary>A peak this many times the trough flattens the rest of a linear chart.</summary>
    private const double WidestLinearRatio = 50;

    // Room for forecasts that miss, as a factor on the counts.
    private const double LogRoom = 3;
    private const double LinearRoom = 1.5;

    /// <summary>A single horizon is widened by this many days each way, or its bands would not show.</summary>
    private const double LoneHorizonHalfWidth = 0.4;

    private const double OuterOpacity = 0.16;
    private const double InnerOpacity = 0.32;

    /// <summary>
    /// An empty chart that fits <paramref name="counts"/>, on a log scale where one wave would flatten the rest.
    /// </summary>
    public static Chart ScaledTo(double[] counts, string title, string axis)
    {
        double[] known = [.. counts.Where(double.IsFinite).DefaultIfEmpty(0)];
        double least = known.Min();
        double most = known.Max();
        if (least >= LeastCountForLogScale && most > WidestLinearRatio * least)
        {
            return new Chart(title, axis) { LogScale = true, YRange = (least / LogRoom, LogRoom * most) };
        }

        return new Chart(title, axis) { YRange = (Math.Min(least, 0), most > 0 ? LinearRoom * most : 1) };
    }

    /// <summary>The recent past beside its nowcast, the fan, and what happened where that is known.</summary>
    public static Chart Fan(string title, LocationSummary location, Horizon horizon, ValueLabel label)
    {
        LocationPicture picture = location.Picture!;
        Period period = horizon.Period;
        double[] ahead = Chart.Ends(period, picture.FanStart, picture.Fan.Length);
        double[] past = Chart.Ends(
            period,
            period.EndOf(picture.RecentEnd, 1 - picture.Recent.Length),
            picture.Recent.Length
        );
        var chart = new Chart(title, label.Axis(horizon.Period))
        {
            Rules = [.. Thresholds(location)],
            YRange = RangeOfOutbreak(location),
        };
        AddFan(chart, ahead, picture.Fan, labelled: true);
        AddChangingThreshold(chart, OwnExceedances(location));
        (double[] days, double[][] levels) = Widened(Chart.Days(picture.NowcastEnds), picture.Nowcast);
        chart.Band(null, Palette.Green, OuterOpacity, days, Level(levels, 0), Level(levels, 4));
        chart.Add(Mark.Line, "Nowcast", Palette.Green, days, Level(levels, 2));

        return chart
            .Add(Mark.Dots, "Reported", Palette.Ink, past, picture.Recent)
            .Add(Mark.Rings, "What happened", Palette.Vermilion, ahead, picture.Happened);
    }

    /// <summary>Those that are not meant for its beds.</summary>
    public static IEnumerable<Rule> Thresholds(LocationSummary location) => RulesOf(OwnExceedances(location));

    public static IEnumerable<Rule> RulesOf(Exceedance[] rows) =>
        rows.Where(row => !row.IsChanging)
            .Select(row => row.Threshold)
            .Distinct()
            .Select(value => new Rule(value, $"threshold {value.Short()}", Palette.Green) { IsOnLeft = true });

    public static Exceedance[] OwnExceedances(LocationSummary location) =>
        location.Answers.Beds is null ? location.Answers.Exceedances : [];

    public static Chart AddChangingThreshold(Chart chart, Exceedance[] rows) =>
        Array.FindAll(rows, row => row.IsChanging) is [_, ..] changing
            ? chart.Add(
                Mark.Dashes,
                "Threshold",
                Palette.Green,
                Chart.Days(changing.Select(row => row.Unit.EndDate)),
                changing.Select(row => row.Threshold)
            )
            : chart;

    /// <summary>Each recent period's forecast from a week or a month before, against what happened.</summary>
    public static Chart Record(TrackRecord record, Horizon horizon, ValueLabel label)
    {
        double[] ends = Chart.Days(record.Ends);
        var chart = new Chart($"Track record, a {horizon.Period.AtLeastAWeek.Name} ahead", label.Axis(horizon.Period));
        return AddFan(chart, ends, record.Fans, labelled: true)
            .Add(Mark.Dots, "Outcome", Palette.Ink, ends, record.Outcomes);
    }

    /// <summary>Each entry of <paramref name="fan"/> is from <see cref="Quantiles.Five"/>.</summary>
    public static Chart AddFan(Chart chart, double[] x, double[][] fan, bool labelled)
    {
        (x, fan) = Widened(x, fan);
        return chart
            .Band(labelled ? "95 %" : null, Palette.Blue, OuterOpacity, x, Level(fan, 0), Level(fan, 4))
            .Band(labelled ? "50 %" : null, Palette.Blue, InnerOpacity, x, Level(fan, 1), Level(fan, 3))
            .Add(Mark.Line, labelled ? "Median" : null, Palette.Blue, x, Level(fan, 2));
    }

    /// <summary>An outbreak's outer band can reach far enough to flatten its curve, so it may run off the top.</summary>
    private static (double Low, double High)? RangeOfOutbreak(LocationSummary location)
    {
        LocationPicture picture = location.Picture!;
        if (picture.Outbreak is not { IsOutbreak: true })
        {
            return null;
        }

        double[] shown =
        [
            .. picture.Recent,
            .. picture.Happened,
            .. Level(picture.Fan, ForecastWords.Median),
            .. Level(picture.Nowcast, ForecastWords.Median),
            .. Thresholds(location).Select(rule => rule.Value),
        ];
        return (0, LinearRoom * shown.Where(double.IsFinite).Append(1).Max());
    }

    private static IEnumerable<double> Level(double[][] fan, int level) => fan.Select(five => five[level]);

    private static (double[] X, double[][] Fan) Widened(double[] x, double[][] fan) =>
        x.Length == 1 ? ([x[0] - LoneHorizonHalfWidth, x[0] + LoneHorizonHalfWidth], [fan[0], fan[0]]) : (x, fan);
}
