using FudanCcdc.Benchmarks.Season;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Jobs;
using FudanCcdc.Pipeline.Support;
using MathNet.Numerics.Statistics;

namespace FudanCcdc.Benchmarks.Corpus;

/// <summary>Taiwan's emergency visits with their calendar, against the release: benchmarks/README.md.</summary>
internal static class NewYear
{
    /// <summary>A week with so many days off is a New Year week.</summary>
    private const int FewestDaysOff = 2;

    private const int WeeksAfter = 2;

    /// <summary>Every other week.</summary>
    private static readonly Contest Visits = new(
        "taiwan-ili/visits.csv.gz",
        null,
        new(2013, 1, 2),
        new DateOnly(2016, 8, 24)
    )
    {
        OriginCount = 96,
    };

    public static IEnumerable<DocTable> Run()
    {
        string calendar = Paths.Shared("data/taiwan-ili/calendar.csv");
        CaseTable data = Visits.Table with
        {
            Calendar = CalendarInput.For(calendar, [Visits.Table], Visits.First, RunLog.Silent),
        };
        ScoredForecast[] released = ReleasedProgram.Scored(Visits);
        var table = new DocTable(
            "taiwan",
            "Weeks forecast",
            "Log WIS / release",
            "95 % cover",
            "The release's cover",
            "Median / outcome",
            "The release's"
        );
        ScoredForecast[] ours = Forecasts.Scored(Forecasts.Pretrained, data, Visits.Origins, Visits.Horizon.Usual);
        foreach (IGrouping<string, ScoredForecast> kind in ours.GroupBy(KindOf).OrderBy(kind => kind.Count()))
        {
            ScoreRow row = Cells.Over([.. kind], released);
            ScoreRow theirs = Cells.Over(released, [.. kind]);
            table.Row(
                kind.Key,
                row.RelativeLogWis.Value.Fixed(3),
                row.Coverage(Quantiles.Low95).Percent(),
                theirs.Coverage(Quantiles.Low95).Percent(),
                Bias(row),
                Bias(theirs)
            );
        }

        yield return table;

        string KindOf(ScoredForecast forecast) =>
            IsOff(forecast.Unit.EndDate) ? "New Year"
            : Enumerable.Range(1, WeeksAfter).Any(back => IsOff(Period.Week.Shift(forecast.Unit.EndDate, -back)))
                ? "The two after it"
            : "All others";

        bool IsOff(DateOnly end) => data.Calendar.Between(data.Period.StartOf(end), end).Count() >= FewestDaysOff;
    }

    private static string Bias(ScoreRow row) =>
        row.Units.Select(unit => (1 + unit.Values[Quantiles.Median]) / (1 + unit.Truth)).Median().Fixed(2);
}
