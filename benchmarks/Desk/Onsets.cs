using FudanCcdc.Benchmarks.Corpus;
using FudanCcdc.Benchmarks.Season;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Support;

namespace FudanCcdc.Benchmarks.Desk;

/// <summary>The chance that a season's epidemic begins within four weeks, on the weekly test tables.</summary>
internal static class Onsets
{
    private const int OriginCount = 30;

    /// <summary>Where the table's rows of chances end.</summary>
    private static readonly double[] Edges = [0, 0.1, 0.3, 0.7, 0.9, 1];

    public static DocTable Score()
    {
        Trial[] trials = [.. Splits.Test.Where(contest => contest.Table.Period.IsWeek).SelectMany(TrialsOf)];
        var table = new DocTable(
            "onset",
            "Chance given",
            "Forecasts",
            "Mean chance",
            "It came",
            "Brier score",
            "That of earlier seasons"
        );
        foreach ((double low, double high) in Edges.Zip(Edges.Skip(1)))
        {
            Row(
                $"{100 * low:F0} to {high.Percent()}",
                Array.FindAll(trials, trial => trial.Chance >= low && (trial.Chance < high || high == 1))
            );
        }

        Row("All", trials);
        return table;

        void Row(string name, Trial[] own) =>
            table.Row(
                name,
                $"{own.Length:N0}",
                own.Average(trial => trial.Chance).Percent(),
                own.Average(trial => trial.Outcome).Percent(),
                own.Average(trial => Math.Pow(trial.Chance - trial.Outcome, 2)).Fixed(3),
                own.Average(trial => Math.Pow(trial.OfEarlierSeasons - trial.Outcome, 2)).Fixed(3)
            );
    }

    private static IEnumerable<Trial> TrialsOf(Contest contest)
    {
        CaseTable data = contest.Table;
        Horizon horizon = contest.Horizon.Usual with { RunsOn = true };
        return Cores.Map((contest with { OriginCount = OriginCount }).Origins, TrialsOn).SelectMany(trials => trials);

        Trial[] TrialsOn(DateOnly origin)
        {
            Outlook outlook = Route.Forecast(Forecasts.Pretrained, data, origin, horizon, Populations.None);
            var paths = new SamplePaths(outlook);
            return
            [
                .. outlook
                    .Places.Zip(data.Feeds)
                    .Where(place => place.First.Failure is null)
                    .Select(place =>
                        TrialOf(place.First, PeakForecast.Of(place.First, paths, origin)?.Season, place.Second.Latest)
                    )
                    .OfType<Trial>(),
            ];
        }
    }

    /// <summary>Null unless it has a threshold, its epidemic has not begun, and the outcome is known.</summary>
    private static Trial? TrialOf(PlaceOutlook place, SeasonWindow? season, CaseSeries truth)
    {
        var seasons = PastSeasons.Of(LogHistory.Of(place.Nowcast.Corrected), season);
        double threshold = Intensity.Of(seasons, count => count).EpidemicCount;
        if (!(threshold >= 0) || Onset.Of(seasons, place, threshold) is not { Called: null } onset)
        {
            return null;
        }

        int known = -place.IndexOf(seasons.First);
        int end = known + place.InHorizon;
        double[] outcome = Array.ConvertAll(
            seasons.Period.Ends(seasons.First, Math.Clamp(end + 1, 0, seasons.Counts[0].Length)),
            truth.On
        );
        if (!outcome.Skip(known).All(double.IsFinite))
        {
            return null;
        }

        // The peer is the share of earlier seasons that had begun by the same week.
        return new Trial(onset.Chance, HasBegun(outcome), seasons.EarlierSeasons().Average(HasBegun));

        double HasBegun(double[] counts) =>
            Onset.FirstRun(counts, threshold, seasons.Period) is >= 0 and int first && first < end ? 1 : 0;
    }

    private sealed record Trial(double Chance, double Outcome, double OfEarlierSeasons);
}
