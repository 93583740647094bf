using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Data.Reading;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Models;
using FudanCcdc.Pipeline.Sealed;
using FudanCcdc.Pipeline.Support;

namespace FudanCcdc.Pipeline.Tests;

internal static class Make
{
    public static WeeklyForecaster WeeklyPartner =>
        (WeeklyForecaster)BuiltInModels.PartnerBefore(DateOnly.MaxValue, PeriodKind.Week)!;

    /// <summary>Models small enough to train in a moment.</summary>
    public static IModel Model(string name) =>
        name is "hybrid" or "counts"
            ? new LstmModel(
                new ModelCatalogue(RunLog.Silent).Recipe(name) with
                {
                    Members = 1,
                    Hidden = 8,
                    Dense = 24,
                    MostBatches = 120,
                    Lessons = 36,
                    LearningRate = 0.01,
                },
                RunLog.Silent
            )
            : new ModelCatalogue(RunLog.Silent).Find(name);

    public static CaseTable Read(string text, ReadOptions? options = null) =>
        Read(System.Text.Encoding.UTF8.GetBytes(text), options);

    public static CaseTable Read(byte[] bytes, ReadOptions? options = null)
    {
        using var scratch = new Scratch();
        return CaseReader.Read(scratch.Write("cases.csv", bytes), options ?? new ReadOptions(), RunLog.Silent);
    }

    public static CaseTable Table(params double[][] series) =>
        new(
            "test",
            "",
            [.. series.Select((counts, i) => new CaseFeed(new CaseSeries($"place {i}", Synthetic.Start, counts)))],
            ""
        );

    public static QuantileForecast[] Forecast(
        IModel model,
        CaseTable data,
        int day,
        TargetPeriod period = TargetPeriod.Daily
    ) =>
        new Backtest(data, [Synthetic.Start.AddDays(day)], Horizon.Choose(period, null, data))
            .Run(model, RunLog.Silent)
            .Forecasts.ToArray();

    public static double[] Values(this IEnumerable<QuantileForecast> forecasts) =>
        [.. forecasts.SelectMany(forecast => forecast.Values)];

    public static double[] Counts(this CaseTable table, string? location = null) =>
        table.Feeds.Single(feed => location is null || feed.Location == location).Latest.Counts.ToArray();
}
