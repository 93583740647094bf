using FudanCcdc.Benchmarks.Season;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Data.Reading;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Jobs;
using FudanCcdc.Pipeline.Models;
using FudanCcdc.Pipeline.Support;

namespace FudanCcdc.Benchmarks.Desk;

/// <summary>Belgium's patients in hospital, from its admissions: benchmarks/README.md.</summary>
internal static class Beds
{
    /// <summary>Eight days apart, so that they fall on every weekday.</summary>
    private static readonly DateOnly[] Origins =
    [
        .. Enumerable.Range(0, 52).Select(step => new DateOnly(2021, 12, 1).AddDays(8 * step)),
    ];

    public static IEnumerable<DocTable> Run()
    {
        CaseInput input = Paths.Shared("data/agency-files/sciensano_hospitals.csv");
        ReadyModel flat = new ModelCatalogue(RunLog.Silent).Find("flat").Prepare([], seed: 1);
        var horizon = new Horizon(Period.Day, 14);
        var table = new DocTable(
            "belgium",
            "Places",
            "Days ahead",
            "Log WIS",
            "95 % cover",
            "Over `flat`",
            "Over the stock alone",
            "Over the flow alone"
        );
        foreach (
            (string name, string column) in ((string, string)[])[("3 regions", "REGION"), ("11 provinces", "PROVINCE")]
        )
        {
            var reading = new ReadOptions { LocationColumn = column, CountColumn = "NEW_IN" };
            CaseTable admissions = input.Read(reading, RunLog.Silent);
            var step = BedStep.Of(
                new BedOptions { Column = "TOTAL_IN" },
                input,
                reading,
                admissions,
                horizon.Period,
                RunLog.Silent
            );
            Outlook[] admitted = Cores.Map(Origins, origin =>
                Route.Forecast(Forecasts.Pretrained, admissions, origin, horizon, Populations.None)
            );
            ScoredForecast[] joined = Scored(step);
            ScoredForecast[][] others =
            [
                Forecasts.Scored(flat, step.Patients!, Origins, horizon),
                Forecasts.Scored(Forecasts.Pretrained, step.Patients!, Origins, horizon),
                Scored(step with { OwnShare = 0 }),
            ];
            foreach (int days in (int[])[Period.DaysInWeek, horizon.Count])
            {
                ScoredForecast[] own = Array.FindAll(joined, forecast => forecast.Unit.Horizon == days);
                table.Row([
                    name,
                    $"{days}",
                    own.Average(forecast => forecast.LogScore.Total).Fixed(3),
                    Cells.Over(own, own).Coverage(Quantiles.Low95).Percent(),
                    .. others.Select(other => Cells.Interval(Cells.Over(own, other).RelativeLogWis)),
                ]);
            }

            ScoredForecast[] Scored(BedStep beds) =>
                ScoredForecast.All(
                    admitted.SelectMany(outlook =>
                        beds.Run(Forecasts.Pretrained, outlook)
                            .Values.SelectMany(place => outlook.ForecastsOf(place.Outlook))
                    ),
                    new Truth(beds.Patients!.Feeds)
                );
        }

        yield return table;
    }
}
