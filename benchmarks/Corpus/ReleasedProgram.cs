using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Support;
using FudanCcdc.Pipeline.Tables;

namespace FudanCcdc.Benchmarks.Corpus;

/// <summary>
/// The peer to beat: the program of commit 3e35dab, which FUDAN_CCDC_RELEASE names. It never changes, so its results are
/// kept under artifacts/.
/// </summary>
internal static class ReleasedProgram
{
    /// <summary>Its forecasts from each of a contest's origins, with their outcomes.</summary>
    public static ScoredForecast[] Scored(Contest contest)
    {
        IEnumerable<QuantileForecast> forecasts = Cores
            .Map(contest.Origins, origin => ForecastTable.Read(Path.Combine(Forecast(contest, origin), "forecast.csv")))
            .SelectMany(made => made);
        return ScoredForecast.All(forecasts, new Truth(contest.Table.Feeds));
    }

    /// <summary>The folder of its <c>forecast</c> from one origin, as far ahead as it goes.</summary>
    /// <param name="contest">The table.</param>
    /// <param name="origin">The reference date.</param>
    public static string Forecast(Contest contest, DateOnly origin)
    {
        string folder = Paths.InRepository($"artifacts/release/{contest.Name}/{origin.Iso()}");
        if (File.Exists(Path.Combine(folder, "forecast.csv")))
        {
            return folder;
        }

        using var scratch = new Scratch();
        File.WriteAllLines(scratch["counts.csv"], Rows(contest.Table, origin).Prepend("location,date,new_cases"));
        Period period = contest.Table.Period;
        string[] flags =
        [
            "--counts",
            period.IsDay ? "daily" : period.Name + "ly",
            "--target",
            period.AtLeastAWeek.Name + "ly",
            "--horizon",
            $"{contest.Horizon.Count}",
            "--reference-date",
            origin.Iso(),
            .. (string[])(period.IsWeek ? ["--week-date", "end"] : []),
        ];
        Shell.Run([Program(), "forecast", scratch["counts.csv"], .. flags, "--track-record", "0", "--out", folder]);
        return folder;
    }

    private static string Program() =>
        Environment.GetEnvironmentVariable("FUDAN_CCDC_RELEASE")
        ?? throw new InputException("set FUDAN_CCDC_RELEASE to the standalone program of commit 3e35dab.");

    private static IEnumerable<string> Rows(CaseTable table, DateOnly origin) =>
        from feed in table.Feeds
        let series = feed.Latest.Until(origin.AddDays(-1))
        let counts = series.SpreadAfterOpening()
        from index in Enumerable.Range(0, series.Length)
        where double.IsFinite(counts[index])
        select $"\"{feed.Location}\",{series.DateAt(index).Iso()},{counts[index].Exact()}";
}
