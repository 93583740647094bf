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
        );
        Truth = new Truth(Revised.Feeds);
    }

    public Backtest Backtest { get; }

    public CaseTable Revised { get; } = Read(Paths.Shared("data/eurohub/truth.csv"));

    public Truth Truth { get; }

    public ModelForecasts Ensemble { get; } =
        ModelForecasts.Of("ensemble", ForecastTable.Read(Paths.Shared("data/eurohub/EuroCOVIDhub-ensemble.csv.gz")));

    public static CaseTable Read(string path, ReadOptions? options = null) =>
        CaseReader.Read(path, options ?? new ReadOptions(), RunLog.Silent);
}
