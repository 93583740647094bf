using FudanCcdc.Pipeline.Features;
using MathNet.Numerics.Statistics;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// What a network's forecasts from the file's last weeks got wrong, as far as is known by the reference date, and the
/// correction that follows. The network is replayed before it is adapted, so that these errors do not flatter it.
/// </summary>
/// <param name="Drift">The shift of next week's forecast, on the log scale.</param>
/// <param name="Width">The factor on the 50 % interval.</param>
internal sealed record RecentErrors(double Drift, double Width)
{
    private const int Origins = 16;

    private const int LeadsJudged = 4;

    /// <summary>Each estimate is pulled to "no correction" as if by this many weeks that needed none.</summary>
    private const double PriorWeeks = 4;

    /// <summary>And again as if by this many single forecasts, since one place's errors are mostly its noise.</summary>
    private const double PriorForecasts = 30;

    /// <summary>The share of a past bias that is expected to last.</summary>
    private const double DriftKept = 0.5;

    private const double MostWidth = 2;

    /// <summary>
    /// A calm stretch says less about the tails than about the middle, so they follow the width only to this power.
    /// They also need a margin, which brought later seasons of twelve tables to their nominal coverage.
    /// </summary>
    private const double TailPower = 0.7;
    private const double TailMargin = 1.05;

    /// <summary>A drift in growth adds up over the weeks ahead, and fades: it is multiplied by the lead to this power.</summary>
    private const double DriftPower = 0.7;

    /// <summary><paramref name="predict"/> gives the quantiles of each week ahead, for an input.</summary>
    public static RecentErrors Of(Panel panel, WeeklyFeatures features, Func<float[], double[][]> predict)
    {
        LogHistory[] places = panel.Logs;
        int total = panel.Total;
        DateOnly last = places.Select(place => place.LastDay).DefaultIfEmpty().Max();
        Trial[][] byOrigin =
        [
            .. Cores.Map([.. Enumerable.Range(1, Origins)], Replay).Where(trials => trials.Length > 0),
        ];
        Trial[] all = [.. byOrigin.SelectMany(trials => trials)];
        double[] nextWeek = [.. all.Where(trial => trial.Target == 0).Select(trial => trial.Outcome - trial.Median)];
        if (nextWeek.Length == 0)
        {
            return new RecentErrors(0, 1);
        }

        double trust =
            byOrigin.Length / (byOrigin.Length + PriorWeeks) * nextWeek.Length / (nextWeek.Length + PriorForecasts);
        double needed = all.Select(trial => trial.Reach(Quantiles.Low50, trial.Median)).Median();
        double width = Math.Clamp(needed, Stretch.Least, MostWidth);
        return new RecentErrors(DriftKept * trust * nextWeek.Median(), Math.Pow(width, trust));

        Trial[] Replay(int weeksBack)
        {
            var file = new CrossSection(places, Period.Week.Shift(last, -weeksBack), total, features.Fitter);
            int[] usable =
            [
                .. Enumerable
                    .Range(0, places.Length)
                    .Where(place => file.IsCurrent(place) && file.Places[place].Latest >= Trial.FewestCases),
            ];
            return [.. Trial.Sample(usable, weeksBack).SelectMany(place => Trials(file, place))];
        }

        IEnumerable<Trial> Trials(CrossSection file, int place)
        {
            LogHistory past = file.Places[place];
            double[][] forecast = predict(features.Compute(file, place));
            return Enumerable
                .Range(0, LeadsJudged)
                .Select(step => new Trial(step, past.Latest, forecast[step], places[place].ChangeAfter(past, step + 1)))
                .Where(trial => !double.IsNaN(trial.Outcome));
        }
    }

    /// <summary>Corrects quantiles of the change in the log count, given for each week ahead.</summary>
    public double[][] Apply(double[][] changes)
    {
        var stretch = new Stretch(Width, TailMargin * Math.Pow(Width, TailPower));
        return [.. changes.Select(Corrected)];

        double[] Corrected(double[] quantiles, int step) =>
            stretch.Apply(quantiles, quantiles[Quantiles.Median] + (Drift * Math.Pow(step + 1, DriftPower)));
    }
}
