using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Support;
using MathNet.Numerics.Statistics;
using static FudanCcdc.Benchmarks.Cells;

namespace FudanCcdc.Benchmarks.Season;

/// <summary>
/// What-ifs against epidemics from another simulator, where the answer is known: benchmarks/README.md.
/// </summary>
internal static class WhatIfs
{
    private const int Epidemics = 200;
    private const int FewestWeeks = 4 * 52;
    private const int WeeksToChange = 1;

    private static readonly double[] Factors = [0.7, 0.9, 1.1];
    private static readonly int[] Horizons = [8, Horizon.MostWeeks];
    private static readonly DateOnly LastWeek = new(2026, 1, 3);

    public static IEnumerable<DocTable> Run()
    {
        ScoredForecast[][][] scored = Cores.Map([.. Enumerable.Range(0, Epidemics)], Score);
        var table = new DocTable(
            "errors",
            "β multiplied by",
            "Cases averted over",
            "Median error",
            "Median of estimate / truth",
            "50 % and 95 % cover"
        );
        foreach ((int change, double factor) in Factors.Index())
        {
            foreach ((int step, int weeks) in Horizons.Index())
            {
                ScoredForecast[] answers = Array.ConvertAll(scored, epidemic => epidemic[change][step]);
                table.Row(
                    factor.Exact(),
                    $"{weeks} weeks",
                    answers.Select(answer => answer.AbsoluteError / Math.Abs(answer.Truth)).Median().Percent(),
                    answers.Select(answer => answer.Values[Quantiles.Median] / answer.Truth).Median().Fixed(2),
                    Cover(new ScoreRow("", null, null, answers, [], []))
                );
            }
        }

        yield return table;
    }

    /// <summary>
    /// By factor and then horizon. The forecast is told the true generation time and incubation period.
    /// </summary>
    private static ScoredForecast[][] Score(int seed)
    {
        var epidemic = new AgeGroupEpidemic(seed);
        int known = FewestWeeks + (seed % Period.Week.InYear);
        double[] unchanged = epidemic.Weeks(known + Horizon.MostWeeks);
        var random = new Random(seed);
        double[] counts = Array.ConvertAll(unchanged[..known], mean => Synthetic.Noisy(mean, random));
        var series = new CaseSeries("place", Period.Week.Shift(LastWeek, 1 - known), counts, CountKind.Weekly)
        {
            Period = Period.Week,
        };
        var horizon = new Horizon(Period.Week, Horizon.MostWeeks) { RunsOn = true };
        Outlook outlook = Route.Forecast(
            Forecasts.Pretrained,
            new CaseTable("", "", [new CaseFeed(series)], ""),
            LastWeek.AddDays(1),
            horizon,
            Populations.None
        );
        return Array.ConvertAll(Factors, factor =>
        {
            var scaling = new Scaling("beta", factor, Period.Week.Shift(outlook.ReferenceDate, WeeksToChange));
            var intervention = new Intervention(
                [scaling],
                epidemic.GenerationDays,
                epidemic.GenerationSd,
                epidemic.IncubationDays
            );
            QuantileForecast[] rows = InterventionEffect.Of(
                intervention,
                outlook,
                outlook.Places[0],
                new SamplePaths(outlook)
            );
            double[] changed = epidemic.Weeks(unchanged.Length, factor, known + WeeksToChange);
            return Array.ConvertAll(Horizons, weeks =>
            {
                QuantileForecast row = rows.Single(row =>
                    row.Unit.Target == InterventionEffect.Averted && row.Unit.Horizon == weeks
                );
                return new ScoredForecast(
                    row.Unit,
                    row.Values,
                    unchanged[..(known + weeks)].Sum() - changed[..(known + weeks)].Sum()
                );
            });
        });
    }
}
