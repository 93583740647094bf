using FudanCcdc.Benchmarks.Corpus;
using FudanCcdc.Benchmarks.Weekly;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Data.Reading;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Support;

namespace FudanCcdc.Benchmarks.Season;

/// <summary>Forecasts of a flu season's peak, beside the FluSight ensemble's: benchmarks/README.md.</summary>
internal static class Peaks
{
    private const int Draws = 1000;

    /// <summary>A round is named by the Saturday after its forecasts are due.</summary>
    private const int DaysToRound = 3;
    private const int SeasonWeeks = 28;
    private const int WeeksBetweenOrigins = 3;

    public static IEnumerable<DocTable> Run()
    {
        yield return AgainstEnsemble(HubSeason.All[1]);
        var table = new DocTable("seasons", "Season", "Made", "Height, log WIS", "Height's 95 % cover", "Week, RPS");
        foreach (HubSeason season in HubSeason.All.Where(season => season.Folder == "flusight"))
        {
            DateOnly[] weeks = Period.Week.Ends(season.First, Period.Week.Between(season.First, season.Last) + 1);
            DateOnly[] origins =
            [
                .. weeks
                    .Where((_, index) => index % WeeksBetweenOrigins == 0)
                    .Select(week => week.AddDays(-DaysToRound)),
            ];
            var scored = Cores.Map(origins, origin => Score(season, origin, weeks)).SelectMany(places => places.Values);
            foreach (
                var part in scored.GroupBy(place => place.IsBefore, place => place.Score).OrderBy(part => !part.Key)
            )
            {
                table.Row(
                    season.Name,
                    part.Key ? "Before the peak" : "After it",
                    part.Average(score => score.Height).Fixed(2),
                    Covered(part),
                    part.Average(score => score.Week).Fixed(2)
                );
            }
        }

        yield return table;
    }

    private static string Covered(IEnumerable<PeakScore> scores) =>
        scores.Average(score => score.IsCovered ? 1.0 : 0).Percent();

    private static DocTable AgainstEnsemble(HubSeason season)
    {
        Sheet sheet = SheetFile.Open(Paths.Shared("data/season/FluSight-ensemble-peaks.csv.gz"));
        DateOnly[] weeks = Period.Week.Ends(season.First, SeasonWeeks);
        List<(PeakScore Ours, PeakScore Theirs)> pairs = [];
        foreach (IGrouping<string, int> round in sheet.Rows.GroupBy(row => Cell(row, "reference_date")))
        {
            var ours = Score(season, Formats.ParseIso(round.Key)!.Value.AddDays(-DaysToRound), weeks);
            foreach (IGrouping<string, int> place in round.GroupBy(row => Cell(row, "location")))
            {
                double[] heights = Values(place, "quantile");
                double[] chances = Values(place, "pmf");
                if (heights.Length == Quantiles.Count && chances.Length == SeasonWeeks)
                {
                    pairs.Add((ours[place.Key].Score, PeakScore.Of(heights, chances, Truth(season, place.Key, weeks))));
                }
            }
        }

        var table = new DocTable(
            "ensemble",
            "Forecasts",
            "Height, log WIS / ensemble",
            "Height's 95 % cover",
            "The ensemble's cover",
            "Week, RPS / ensemble"
        );
        table.Row(
            $"{pairs.Count}",
            Ratio(score => score.Height),
            Covered(pairs.Select(pair => pair.Ours)),
            Covered(pairs.Select(pair => pair.Theirs)),
            Ratio(score => score.Week)
        );
        return table;

        string Cell(int row, string column) => sheet.Text(row, sheet.Find(column));

        double[] Values(IEnumerable<int> rows, string type) =>
            [
                .. rows.Where(row => Cell(row, "output_type") == type)
                    .OrderBy(row => Cell(row, "output_type_id"), StringComparer.Ordinal)
                    .Select(row => Formats.ParseNumber(Cell(row, "value"))),
            ];

        string Ratio(Func<PeakScore, double> of) =>
            (pairs.Sum(pair => of(pair.Ours)) / pairs.Sum(pair => of(pair.Theirs))).Fixed(3);
    }

    private static double[] Truth(HubSeason season, string location, DateOnly[] weeks) =>
        Array.ConvertAll(weeks, week => season.Truth.Of(location, TargetNames.Week, week));

    private static Dictionary<string, (bool IsBefore, PeakScore Score)> Score(
        HubSeason season,
        DateOnly origin,
        DateOnly[] weeks
    )
    {
        CaseTable vintages = SharedTables.Read("flusight/vintages.csv");
        Horizon horizon = Horizon.AsFarAsModelsReach(Period.Week);
        Outlook outlook = Route.Forecast(Forecasts.Pretrained, vintages, origin, horizon, Populations.None);
        var paths = new SamplePaths(outlook);
        return outlook.Places.ToDictionary(
            place => place.Location,
            place =>
            {
                double[] truth = Truth(season, place.Location, weeks);
                return (
                    origin < weeks[PeakScore.WeekOf(truth)],
                    PeakScore.Of(paths.OfSeason(place, weeks, Draws), truth)
                );
            }
        );
    }
}
