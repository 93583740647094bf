using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Models;
using FudanCcdc.Pipeline.Support;

namespace FudanCcdc.Benchmarks.Season;

/// <summary>Backtests for the season's benchmarks.</summary>
internal static class Forecasts
{
    public static ReadyModel Pretrained { get; } =
        new ModelCatalogue(RunLog.Silent).Find(ModelCatalogue.Pretrained).Prepare([], seed: 1);

    /// <summary>From the first horizon given on. Origins run side by side.</summary>
    public static ScoredForecast[] Scored(
        ReadyModel model,
        CaseTable table,
        IEnumerable<DateOnly> origins,
        int first,
        int last
    ) =>
        [
            .. Scored(model, table, origins, Horizon.Choose(null, last, table))
                .Where(forecast => forecast.Unit.Horizon >= first),
        ];

    public static ScoredForecast[] Scored(
        ReadyModel model,
        CaseTable table,
        IEnumerable<DateOnly> origins,
        Horizon horizon
    )
    {
        IEnumerable<QuantileForecast> forecasts = Cores
            .Map([.. origins], origin =>
                new Backtest(table, [origin], horizon).Run(new Piece(model, 1, [origin])).Forecasts
            )
            .SelectMany(made => made);
        return ScoredForecast.All(forecasts, new Truth(table.Feeds));
    }

    /// <summary>So many Wednesdays, evenly spread from the first on or after a day.</summary>
    public static DateOnly[] Origins(DateOnly first, DateOnly last, int count)
    {
        first = Period.WeekEndingOn(new DateOnly(2020, 1, 1)).EndOf(first);
        double weeksApart = last.DaysAfter(first) / (double)Period.DaysInWeek / (count - 1);
        return [.. Enumerable.Range(0, count).Select(index => Period.Week.Shift(first, (int)(index * weeksApart)))];
    }
}
