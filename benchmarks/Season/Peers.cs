using FudanCcdc.Benchmarks.Weekly;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Data.Reading;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Jobs;
using FudanCcdc.Pipeline.Support;
using FudanCcdc.Pipeline.Tables;
using static FudanCcdc.Benchmarks.Markdown;

namespace FudanCcdc.Benchmarks.Season;

/// <summary>Whole seasons and months against STL with ARIMA: docs/season-evaluation.md.</summary>
internal static class Peers
{
    public static void Run()
    {
        Heading("Counts", "Ahead", "Forecasts", "Log WIS / STL and ARIMA", "50 % and 95 % cover");
        Show("Flu 2024-25", TrainingTables.Read("flusight/truth.csv"), "season/flu", first: 5, last: 20);
        Show("COVID-19 2024-25", TrainingTables.Read("covidhub/truth.csv"), "season/covid", first: 5, last: 20);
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
            Show($"Dengue, {country}", table with { Signals = [] }, file, first: 1, last: 6);
            Show("The same, with rainfall and temperature", table, file, first: 1, last: 6);
        }
    }

    private static void Show(string name, CaseTable table, string peerFile, int first, int last)
    {
        QuantileForecast[] theirs = ForecastTable.Read(Paths.Shared($"data/{peerFile}.stl-arima.csv.gz"));
        IEnumerable<DateOnly> origins = theirs.Select(forecast => forecast.Unit.ReferenceDate).Distinct();
        ScoreRow row = WeeklyHubs.Against(
            [Forecasts.Scored(Forecasts.Pretrained, table, origins, first, last)],
            [ScoredForecast.All(theirs, new Truth(table.Feeds))]
        );
        Row(
            name,
            $"{first} to {last} {table.Period.Name}s",
            $"{row.Units.Length:N0}",
            Interval(row.RelativeLogWis),
            Cover(row)
        );
    }
}
