using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Pretraining;
using FudanCcdc.Pipeline.Support;
using MathNet.Numerics.Statistics;
using static FudanCcdc.Benchmarks.Markdown;

namespace FudanCcdc.Benchmarks.Weekly;

/// <summary>Forecasts of a flu season's peak from paths, beside those from earlier peaks alone: docs/evaluation.md.</summary>
internal static class Peaks
{
    private const int Draws = 400;
    private const int DaysBetweenOrigins = 14;

    /// <summary>With one or two earlier seasons no spread can be fitted, so these SDs are assumed.</summary>
    private const double HeightSpread = 0.5;
    private const double WeekSpread = 4;

    public static void Run()
    {
        ReadyModel model = new ModelCatalogue(RunLog.Silent) { Period = Period.Week }
            .Find(ModelCatalogue.Pretrained)
            .Prepare([], seed: 1);
        CaseTable vintages = TrainingTables.Read("flusight/vintages.csv");
        Heading(
            "Season",
            "Made",
            "Height, log WIS: paths",
            "Earlier peaks",
            "Height's 95 % cover",
            "Week, RPS: paths",
            "Earlier peaks"
        );
        foreach (HubSeason season in HubSeason.All.Where(season => season.Folder == "flusight"))
        {
            DateOnly[] weeks = [.. Every(7, Period.Week.EndOf(season.First), Period.Week.EndOf(season.Last))];
            List<(bool Before, Score Paths, Score Earlier)> rows = [];
            foreach (DateOnly origin in Every(DaysBetweenOrigins, season.First, season.Last))
            {
                Outlook outlook = Route.Forecast(
                    model,
                    vintages,
                    origin,
                    Horizon.AsFarAsModelsReach(Period.Week),
                    Populations.None
                );
                var futures = new SamplePaths(outlook);
                foreach ((PlaceOutlook place, CaseFeed feed) in outlook.Places.Zip(vintages.Feeds))
                {
                    Peak truth = Peak.Of([
                        .. weeks.Select(week => season.Truth.Of(feed.Location, TargetNames.Week, week)),
                    ]);
                    Peak[] paths = Array.ConvertAll(futures.Of(place, weeks, Draws), Peak.Of);
                    Peak[] earlier = FromEarlierSeasons(LogHistory.Of(History.KnownOn(feed, origin)), weeks);
                    rows.Add(
                        (
                            origin < weeks[truth.Week],
                            Score.Of(paths, truth, weeks.Length),
                            Score.Of(earlier, truth, weeks.Length)
                        )
                    );
                }
            }

            foreach (var part in rows.GroupBy(row => row.Before))
            {
                Row(
                    season.Name,
                    part.Key ? "Before the peak" : "After it",
                    part.Average(row => row.Paths.Height).Fixed(2),
                    part.Average(row => row.Earlier.Height).Fixed(2),
                    part.Average(row => row.Paths.Covered ? 1.0 : 0).Percent(),
                    part.Average(row => row.Paths.Week).Fixed(2),
                    part.Average(row => row.Earlier.Week).Fixed(2)
                );
            }
        }
    }

    private static IEnumerable<DateOnly> Every(int days, DateOnly first, DateOnly last) =>
        Enumerable.Range(0, (last.DaysAfter(first) / days) + 1).Select(step => first.AddDays(step * days));

    /// <summary>Draws around the location's peaks in the same weeks of each earlier year that is whole.</summary>
    private static Peak[] FromEarlierSeasons(LogHistory history, DateOnly[] weeks)
    {
        Peak[] peaks =
        [
            .. Enumerable
                .Range(1, 5)
                .Select(years => Array.ConvertAll(weeks, week => history.On(week.AddDays(-364 * years))))
                .Where(counts => counts.Count(double.IsNaN) < weeks.Length / 4)
                .Select(Peak.Of),
        ];
        var random = new Random(1);
        return [.. Enumerable.Range(0, Draws).Select(draw => Near(peaks[draw % peaks.Length]))];

        Peak Near(Peak peak) =>
            new(
                Math.Clamp((int)Math.Round(peak.Week + random.Gaussian(WeekSpread)), 0, weeks.Length - 1),
                peak.Height * Math.Exp(random.Gaussian(HeightSpread))
            );
    }

    private sealed record Peak(int Week, double Height)
    {
        public static Peak Of(double[] counts)
        {
            double height = counts.Where(double.IsFinite).Max();
            return new Peak(Array.IndexOf(counts, height), height);
        }
    }

    /// <summary>The log WIS of the height, and the ranked probability score of the week, in weeks.</summary>
    private sealed record Score(double Height, bool Covered, double Week)
    {
        public static Score Of(Peak[] draws, Peak truth, int weeks)
        {
            double[] quantiles = Array.ConvertAll(Quantiles.Levels, level =>
                draws.Select(draw => draw.Height).Quantile(level)
            );
            double ranked = Enumerable
                .Range(0, weeks)
                .Sum(week =>
                    Math.Pow(draws.Average(draw => draw.Week <= week ? 1.0 : 0) - (truth.Week <= week ? 1 : 0), 2)
                );
            var height = new ScoredForecast(default, quantiles, truth.Height);
            return new Score(height.LogScore.Total, height.Covers(Quantiles.Low95), ranked);
        }
    }
}
