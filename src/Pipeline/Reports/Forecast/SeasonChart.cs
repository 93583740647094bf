using FudanCcdc.Pipeline.Evaluation;

namespace FudanCcdc.Pipeline.Reports;

/// <summary>A location's season so far and ahead, drawn over its earlier seasons and its levels of intensity.</summary>
internal sealed class SeasonChart(ForecastSummary run, LocationSummary location, SeasonPicture season)
{
    /// <summary>Earlier seasons run off the top at this multiple of this one, rather than flatten it.</summary>
    private const double TallestEarlier = 6;

    /// <summary>The axis stretches by up to this factor, to hold the 95 % interval or a level just above the lines.</summary>
    private const double MostStretch = 1.5;

    private const double FurtherOpacity = 0.1;

    private readonly LocationPicture picture = location.Picture!;

    /// <summary>Not where the plain fan says as much: for a location without details, or a young outbreak's days.</summary>
    public static bool Suits(ForecastSummary run, LocationSummary location) =>
        location.Picture?.Season is SeasonPicture season && (season.Seasons.Length > 1 || !run.Horizon.Period.IsDay);

    /// <summary>Null unless it <see cref="Suits"/>.</summary>
    public static Chart? Of(string title, ForecastSummary run, LocationSummary location) =>
        Suits(run, location) ? new SeasonChart(run, location, location.Picture!.Season!).Draw(title) : null;

    private static double Highest(IEnumerable<double> values) => values.Where(double.IsFinite).DefaultIfEmpty(0).Max();

    private static double[] Days(SeasonStep[] steps) => Chart.Days(steps.Select(step => step.End));

    private Chart Draw(string title)
    {
        // A threshold for one day has no place among weeks.
        Rule[] rules = [.. Levels(), .. run.Horizon.Period.IsDay ? [] : ForecastCharts.Thresholds(location)];
        var chart = new Chart(title, run.Label.Axis(season.Period)) { YRange = (0, Top(rules)), Rules = rules };

        double[] ends = Chart.Ends(season.Period, season.First, season.Seasons[0].Length);
        for (int back = season.Seasons.Length - 1; back > 0; back--)
        {
            chart.Add(
                Mark.Thin,
                EarlierName(back),
                back == 1 ? Palette.Orange : Palette.Silver,
                ends,
                season.Seasons[back]
            );
        }

        chart.Add(Mark.Line, $"This {picture.Intensity.SeasonName}", Palette.Ink, ends, season.Seasons[0]);
        double[] join = Chart.Days([location.LastDay!.Value, season.Fan[0].End]);
        chart.Add(Mark.Thin, null, Palette.Blue, join, [picture.Latest, season.Fan[0].Median]);
        ForecastCharts.AddFan(chart, Days(season.Fan), [.. season.Fan.Select(step => step.Five)], labelled: true);
        ForecastCharts.AddChangingThreshold(
            chart,
            run.Horizon.Period.IsDay ? [] : ForecastCharts.OwnExceedances(location)
        );
        if (season.Further.Length > 0)
        {
            AddFurther(chart, [season.Fan[^1], .. season.Further]);
        }

        return chart.Add(
            Mark.Rings,
            "What happened",
            Palette.Vermilion,
            Days(season.Fan),
            season.Fan.Select(step => step.Happened)
        );
    }

    private static void AddFurther(Chart chart, SeasonStep[] steps)
    {
        IEnumerable<double> low = steps.Select(step => step.Five[ForecastWords.Low50]);
        IEnumerable<double> high = steps.Select(step => step.Five[^(ForecastWords.Low50 + 1)]);
        chart.Band(null, Palette.Blue, FurtherOpacity, Days(steps), low, high);
        chart.Add(Mark.Dashes, "Further, with 50 %", Palette.Blue, Days(steps), steps.Select(step => step.Median));
    }

    /// <summary>The seasons before the last share one colour, and one entry of the legend.</summary>
    private string? EarlierName(int back) =>
        back switch
        {
            1 => "A year before",
            2 => season.Seasons.Length == 3 ? "2 years before" : $"2 to {season.Seasons.Length - 1} years before",
            _ => null,
        };

    private IEnumerable<Rule> Levels() =>
        picture
            .Intensity.Thresholds.Select(
                (value, index) => new Rule(value, Intensity.Names[index + 1], Palette.Levels[index + 1])
            )
            .Prepend(new Rule(picture.Intensity.Epidemic, "epidemic", Palette.Levels[0]))
            .Where(rule => double.IsFinite(rule.Value));

    private double Top(Rule[] rules)
    {
        IEnumerable<double> medians = season.Fan.Concat(season.Further).Select(step => step.Median);
        double own = Highest([.. season.Seasons[0], .. medians, .. season.Fan.Select(step => step.Happened)]);
        double earlier = Highest(season.Seasons.Skip(1).SelectMany(values => values));
        double lines = Math.Max(own, own > 0 ? Math.Min(earlier, TallestEarlier * own) : earlier);

        double reach = MostStretch * lines;
        double fan = Highest(season.Fan.Select(step => step.Five[^1]));
        double top = Highest([
            lines,
            Math.Min(fan, reach),
            .. rules.Select(rule => rule.Value).Where(value => value <= reach),
        ]);
        return top > 0 ? top : Math.Max(fan, 1);
    }
}
