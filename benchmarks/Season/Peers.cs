using FudanCcdc.Benchmarks.Corpus;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Data.Reading;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Jobs;
using FudanCcdc.Pipeline.Support;
using FudanCcdc.Pipeline.Tables;
using static FudanCcdc.Benchmarks.Cells;

namespace FudanCcdc.Benchmarks.Season;

/// <summary>Whole seasons and months against STL with ARIMA, and last year: benchmarks/README.md.</summary>
internal static class Peers
{
    /// <summary>The SD of the log around last year's count.</summary>
    private const double SpreadOfLastYear = 0.8;

    public static IEnumerable<DocTable> Run()
    {
        string[] columns =
        [
            "Counts",
            "Ahead",
            "Forecasts",
            "Log WIS / STL and ARIMA",
            "Log WIS / last year",
            "50 % and 95 % cover",
        ];
        var all = new DocTable("scores", columns);
        var readme = new DocTable(
            "readme",
            "Counts",
            "Ahead",
            "Stronger peer",
            "Log WIS / that peer",
            "50 % and 95 % cover"
        );
        Show("Flu 2024-25", SharedTables.Read("flusight/truth.csv"), "season/flu", (5, 20), all, readme);
        Show("COVID-19 2024-25", SharedTables.Read("covidhub/truth.csv"), "season/covid", (5, 20), all, readme);
        foreach (string country in (string[])["Laos", "Vietnam", "Brazil"])
        {
            string file = "monthly/dengue_" + country.ToLowerInvariant();
            Signal[] climate = [new() { Column = "rainfall" }, new() { Column = "temperature" }];
            CaseTable table = SignalInput.Read(
                Paths.Shared($"data/{file}.csv"),
                new ReadOptions(),
                climate,
                RunLog.Silent
            );
            Show($"Dengue, {country}", table with { Signals = [] }, file, (1, 6), all, readme);
            Show("The same, with rainfall and temperature", table, file, (1, 6), all, readme: null);
        }

        return [all, readme];
    }

    private static void Show(
        string name,
        CaseTable table,
        string peerFile,
        (int First, int Last) leads,
        DocTable all,
        DocTable? readme
    )
    {
        (int first, int last) = leads;
        QuantileForecast[] theirs = ForecastTable.Read(Paths.Shared($"data/{peerFile}.stl-arima.csv.gz"));
        IEnumerable<DateOnly> origins = theirs.Select(forecast => forecast.Unit.ReferenceDate).Distinct();
        var truth = new Truth(table.Feeds);
        ScoredForecast[] ours = Forecasts.Scored(Forecasts.Pretrained, table, origins, first, last);
        ScoreRow overArima = Over(ours, ScoredForecast.All(theirs, truth));
        ScoreRow overLastYear = Over(
            ours,
            ScoredForecast.All(theirs.Select(LastYear).OfType<QuantileForecast>(), truth)
        );
        string ahead = $"{first} to {last} {table.Period.Name}s";
        all.Row(
            name,
            ahead,
            $"{overArima.Units.Length:N0}",
            Interval(overArima.RelativeLogWis),
            Interval(overLastYear.RelativeLogWis),
            Cover(overArima)
        );
        (string peer, ScoreRow stronger) =
            overArima.RelativeLogWis.Value > overLastYear.RelativeLogWis.Value
                ? ("STL and ARIMA", overArima)
                : ("Last year's count", overLastYear);
        readme?.Row(name, ahead, peer, Interval(stronger.RelativeLogWis), Cover(overArima));

        // Null where last year's count is unknown.
        QuantileForecast? LastYear(QuantileForecast asked)
        {
            DateOnly end = table.Period.EndOf(asked.Unit.EndDate, -table.Period.InYear);
            double count = truth.Of(asked.Unit.Location, asked.Unit.Target, end);
            double[] quantiles = Array.ConvertAll(Quantiles.Deviates, deviate =>
                Math.Max(0, ((1 + count) * Math.Exp(SpreadOfLastYear * deviate)) - 1)
            );
            return count >= 0 ? asked with { Values = quantiles } : null;
        }
    }
}
