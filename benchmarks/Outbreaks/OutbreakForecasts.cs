using FudanCcdc.Benchmarks.Season;
using FudanCcdc.Mechanistic;
using FudanCcdc.Mechanistic.Chains;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Fits;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Jobs;
using FudanCcdc.Pipeline.Models;
using FudanCcdc.Pipeline.Support;

namespace FudanCcdc.Benchmarks.Outbreaks;

/// <summary>Forecasts of real outbreaks, each alone: benchmarks/README.md.</summary>
internal static class OutbreakForecasts
{
    private const int Leads = 4;

    private const int WeeksOfFirstMonth = 4;

    private static readonly double[] FiveLevels = Quantiles.Five(Quantiles.Levels);

    public static IEnumerable<DocTable> Run()
    {
        (string Name, Outbreak[] Outbreaks)[] sets =
        [
            ("Design", DesignOutbreaks.All()),
            ("Published", Outbreak.Published()),
        ];
        var weeks = new DocTable(
            "weeks",
            "Outbreaks",
            "Model",
            "Log WIS / random walk",
            "95 % cover",
            "In the first month"
        );
        var toCome = new DocTable(
            "to-come",
            "Outbreaks",
            "Cases to come by",
            "Forecasts",
            "Log WIS / rule of thumb",
            "95 % cover"
        );
        foreach ((string name, Outbreak[] outbreaks) in sets)
        {
            string label = $"{name}, {outbreaks.Length}";
            foreach (string model in (string[])[ModelCatalogue.Pretrained, "flat", "nonlocal", "chains"])
            {
                Scored[] scored = NextWeeks(
                    outbreaks,
                    new ModelCatalogue(RunLog.Silent).Find(model).Prepare([], seed: 1)
                );
                weeks.Row(
                    label,
                    $"`{model}`",
                    Ratio(scored),
                    Cover(scored),
                    Cover([.. scored.Where(one => one.IsYoung)])
                );
            }

            Add("outbreak.csv", Ours);
            Add("The sum of the paths", SumOfPaths);
            Add("The chain fit's final size", OfChains);

            void Add(string method, Func<Outbreak, DateOnly, double[]?> forecast)
            {
                Scored[] scored =
                [
                    .. Cores.Map(outbreaks, outbreak => ToCome(outbreak, forecast).ToArray()).SelectMany(own => own),
                ];
                toCome.Row(label, method, $"{scored.Length}", Ratio(scored), Cover(scored));
            }
        }

        return [weeks, toCome];
    }

    /// <summary>A model's total log WIS over the next four weeks of some outbreaks.</summary>
    public static double Loss(Outbreak[] outbreaks, ReadyModel model) =>
        NextWeeks(outbreaks, model).Sum(one => one.Loss);

    private static Scored[] NextWeeks(Outbreak[] outbreaks, ReadyModel model) =>
        [.. Cores.Map(outbreaks, outbreak => NextWeeks(outbreak, model).ToArray()).SelectMany(own => own)];

    private static string Ratio(Scored[] scored) =>
        (scored.Sum(one => one.Loss) / scored.Sum(one => one.BaselineLoss)).Fixed(2);

    private static string Cover(Scored[] scored) => scored.Average(one => one.IsCovered ? 1.0 : 0).Percent();

    private static PlaceOutlook Forecast(Outbreak outbreak, DateOnly origin, ReadyModel model, Horizon horizon) =>
        Route.Forecast(model, outbreak.Table, origin, horizon, Populations.None).Places[0];

    private static IEnumerable<Scored> NextWeeks(Outbreak outbreak, ReadyModel model)
    {
        foreach (DateOnly origin in outbreak.Origins)
        {
            PlaceOutlook place = Forecast(
                outbreak,
                origin,
                model,
                Horizon.Choose(TargetPeriod.Weekly, Leads, outbreak.Table)
            );
            double[] past = outbreak.WeeksBefore(origin);
            for (int lead = 1; lead <= Leads && past.Length > 0; lead++)
            {
                DateOnly end = origin.AddDays((Period.DaysInWeek * lead) - 1);
                if (outbreak.WeekEnding(end) is >= 0 and double truth && place.CountsOf(end) is double[] quantiles)
                {
                    yield return new Scored(
                        IntervalScore.OfLogs(quantiles, truth).Total,
                        IntervalScore.OfLogs(RandomWalk(past, lead), truth).Total,
                        quantiles[Quantiles.Low95] <= truth && truth <= quantiles[Quantiles.High95],
                        past.Length <= WeeksOfFirstMonth
                    );
                }
            }
        }
    }

    /// <summary>From the last week's log(1 + count), with the steps of the last 12 weeks and one of 0.5.</summary>
    private static double[] RandomWalk(double[] past, int lead)
    {
        double[] logs = [.. past.TakeLast(13).Select(count => Math.Log(1 + count))];
        double squares = logs.Zip(logs.Skip(1), (before, after) => Math.Pow(after - before, 2)).Sum() + 0.25;
        return Array.ConvertAll(Quantiles.Deviates, deviate =>
            Math.Exp(logs[^1] + (deviate * Math.Sqrt(lead * squares / logs.Length))) - 1
        );
    }

    /// <summary>From every other origin. The rule of thumb is log-normal around 1.5 times the last four weeks, with an SD of 1.6.</summary>
    private static IEnumerable<Scored> ToCome(Outbreak outbreak, Func<Outbreak, DateOnly, double[]?> forecast)
    {
        foreach (DateOnly origin in outbreak.Origins.Where((_, index) => index % 2 == 0))
        {
            if (outbreak.ToCome(origin) is >= 0 and double truth && forecast(outbreak, origin) is double[] five)
            {
                double centre = Math.Log(1 + (1.5 * outbreak.WeeksBefore(origin).TakeLast(Leads).Sum()));
                double[] thumb = Array.ConvertAll(Quantiles.Five(Quantiles.Deviates), deviate =>
                    Math.Exp(centre + (1.6 * deviate)) - 1
                );
                yield return new Scored(
                    five.Length == FiveLevels.Length ? IntervalScore.OfLogs(five, truth, FiveLevels).Total : double.NaN,
                    IntervalScore.OfLogs(thumb, truth, FiveLevels).Total,
                    five[0] <= truth && truth <= five[^1],
                    IsYoung: false
                );
            }
        }
    }

    private static double[]? Ours(Outbreak outbreak, DateOnly origin)
    {
        Horizon horizon = Horizon.Choose(null, null, outbreak.Table) with { RunsOn = true };
        PlaceOutlook place = Forecast(outbreak, origin, Forecasts.Pretrained, horizon);
        var disease = new Delays().HistoryOf(
            outbreak.Disease,
            DiseasePreset.GenerationOf(outbreak.Disease),
            incubation: null
        );
        return place.Failure is not null
            ? null
            : OutbreakPicture
                .Of(
                    place,
                    ReproductionFit.Of(RenewalSeries.Of(place.Nowcast), disease),
                    OutbreakShape.Holds(place.Nowcast.Corrected)
                )!
                .ToCome;
    }

    private static double[]? SumOfPaths(Outbreak outbreak, DateOnly origin)
    {
        Horizon horizon = Horizon.Choose(TargetPeriod.Weekly, Outbreak.WeeksToCome, outbreak.Table) with
        {
            RunsOn = true,
        };
        PlaceOutlook place = Forecast(outbreak, origin, Forecasts.Pretrained, horizon);
        return place.Failure is null ? CasesToCome.Of(place, isOutbreak: false, chanceOver: 0) : null;
    }

    /// <summary>Only the ends of the 95 % interval. Null where the chains cannot be fitted, or run away.</summary>
    private static double[]? OfChains(Outbreak outbreak, DateOnly origin)
    {
        try
        {
            var history = History.KnownOn(outbreak.Table.Feeds[0], origin);
            var fit = ChainResult.Of(history, new ChainFitOptions(), wholeSeries: false, RunLog.Silent);
            double seen = fit.Data.Observed.Last(double.IsFinite);
            return fit.FinalSize is null
                ? null
                : [Math.Floor(fit.FinalInterval.Low - seen), fit.FinalInterval.High - seen];
        }
        catch (ModelException)
        {
            return null;
        }
    }

    private readonly record struct Scored(double Loss, double BaselineLoss, bool IsCovered, bool IsYoung);
}
