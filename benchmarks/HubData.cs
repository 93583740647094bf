using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Data.Reading;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Support;
using FudanCcdc.Pipeline.Tables;

namespace FudanCcdc.Benchmarks;

/// <summary>
/// The European COVID-19 Forecast Hub's 52 Mondays: the data as known on each, what happened, and the hub's ensemble.
/// </summary>
internal sealed class HubData
{
    public HubData()
    {
        CaseTable vintages = Read(Paths.Shared("data/eurohub/vintages.csv"));
        Backtest = new Backtest(
            vintages,
            [.. Enumerable.Range(0, 52).Select(week => new DateOnly(2021, 3, 8).AddDays(7 * week))],
            new Horizon(Period.Week, 4)
        )
        {
            RetrainEvery = 9,
            TrainingData = [Read(Paths.Jhu)],
        };
        Truth = new Truth(Revised.Feeds);
    }

    /// <summary>Designs were chosen on origins up to this one.</summary>
    public static DateOnly LastDesignOrigin { get; } = new(2021, 10, 25);

    public Backtest Backtest { get; }

    public CaseTable Revised { get; } = Read(Paths.Shared("data/eurohub/truth.csv"));

    public Truth Truth { get; }

    public ModelForecasts Ensemble { get; } =
        ModelForecasts.Of("ensemble", ForecastTable.Read(Paths.Shared("data/eurohub/EuroCOVIDhub-ensemble.csv.gz")));

    public static CaseTable Read(string path, ReadOptions? options = null) =>
        CaseReader.Read(path, options ?? new ReadOptions(), RunLog.Silent);

    /// <summary>A model's overall scores on some origins, relative to another model.</summary>
    public static ScoreRow Score(
        ModelForecasts model,
        ModelForecasts baseline,
        Truth truth,
        Func<DateOnly, bool>? origins = null
    )
    {
        ModelForecasts Part(ModelForecasts all, string name) =>
            new(
                name,
                [
                    [.. all.Forecasts.Where(forecast => origins?.Invoke(forecast.Unit.ReferenceDate) ?? true)],
                ]
            );
        return new ScoreTable([Part(model, "model"), Part(baseline, "baseline")], truth, "baseline").Rows[0];
    }
}
