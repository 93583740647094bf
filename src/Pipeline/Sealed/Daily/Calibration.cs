using FudanCcdc.Pipeline.Features;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>A model file names its method, so that it always gives the same forecasts.</summary>
internal enum CalibrationMethod
{
    /// <summary>Medians stay, and every interval is stretched in proportion to its width.</summary>
    Proportional = 0,

    /// <summary>Medians are checked too, and an interval gains a bounded width.</summary>
    Bounded = 1,
}

/// <summary>
/// Conformal calibration on the file being forecast. The network forecasts again from earlier weeks of that file. Its
/// medians are drawn towards the flat line if that would have brought them closer to the outcomes known by the
/// reference date, and its intervals are stretched until they would have covered their share of them. This is what
/// carries a model over to other years and other diseases.
/// </summary>
/// <param name="Method">The rules that the network was released with.</param>
/// <param name="ChangeKept">The share of the network's median change, on the log scale, that is kept.</param>
/// <param name="Days">The stretch of a single day's quantiles.</param>
/// <param name="Weeks">The stretch of a week's quantiles.</param>
internal sealed record Calibration(CalibrationMethod Method, double ChangeKept, Stretch Days, Stretch Weeks)
{
    private const int PastOrigins = 26;

    private const double MostStretch = 2.5;

    /// <summary>A factor is pulled towards 1 as if by this many forecasts that needed no stretching.</summary>
    private const double PriorForecasts = 20;

    /// <summary>
    /// Past errors flatter: the network may have trained on those weeks, and their counts have been revised since. This
    /// factor brought the hub's design origins to their nominal coverage.
    /// </summary>
    private const double Margin = 1.1;

    private static readonly int[] Leads = [4, 7, 13, 21, 26];

    /// <summary>
    /// <paramref name="predict"/> gives the 23 quantiles of each target of a window, on their log scale.
    /// </summary>
    public static Calibration Of(Panel panel, Func<Window, Func<int, double[]>> predict, CalibrationMethod method)
    {
        Trial[][] forecasts = [.. Cores.Map(Sample(panel), Replay).SelectMany(replayed => replayed)];
        ILookup<bool, Trial> trials = forecasts
            .SelectMany(forecast => forecast)
            .ToLookup(trial => IsWeek(trial.Target));
        double trust = forecasts.Length / (forecasts.Length + PriorForecasts);
        double kept = method == CalibrationMethod.Bounded ? double.Lerp(1, BestShareOfChange(trials[true]), trust) : 1;
        var centred = new Calibration(method, kept, default, default);
        return centred with
        {
            Days = centred.StretchOf(trials[false], trust),
            Weeks = centred.StretchOf(trials[true], trust),
        };

        Trial[][] Replay(History history)
        {
            double[] observed = history.Series.Spread();
            return
            [
                .. Window
                    .Earlier(history, PastOrigins)
                    .Where(window => window.LatestWeek >= Trial.FewestCases)
                    .Select(window => Trials(window, predict(window), observed)),
            ];
        }
    }

    /// <summary>Moves and stretches one target's quantiles.</summary>
    public double[] Apply(int target, double[] quantiles, double latestWeek) =>
        (IsWeek(target) ? Weeks : Days).Apply(
            quantiles,
            ChangeKept * quantiles[Quantiles.Median],
            Elastic(target, latestWeek)
        );

    private static bool IsWeek(int target) => target >= Targets.LongestLead;

    /// <summary>Locations of every size.</summary>
    private static History[] Sample(Panel panel)
    {
        History[] ranked =
        [
            .. panel
                .Histories.Where(history => history.Length > Window.FewestDays)
                .OrderByDescending(history => Repairs.Total(history.Series.Counts.Span).Sum),
        ];
        return Trial.Sample(ranked);
    }

    private static Trial[] Trials(Window window, Func<int, double[]> forecast, double[] observed)
    {
        float[] outcomes = Targets.Encode(window, observed.AsSpan(window.History.Length));
        return
        [
            .. Leads
                .SelectMany(lead => (int[])[lead - 1, Targets.LongestLead + lead - 1])
                .Where(target => !float.IsNaN(outcomes[target]))
                .Select(target => new Trial(target, window.LatestWeek, forecast(target), outcomes[target])),
        ];
    }

    /// <summary>
    /// The factor from 0 to 1 on the medians that gives the least absolute error. That is the median of outcome over
    /// forecast, weighted by the forecast's size. A network that learnt from one wave takes that wave's course for a
    /// law, and this is where a later file says otherwise.
    /// </summary>
    private static double BestShareOfChange(IEnumerable<Trial> trials)
    {
        Trial[] moving = [.. trials.Where(trial => trial.Median != 0)];
        double weightLeft = moving.Sum(trial => Math.Abs(trial.Median)) / 2;
        foreach (Trial trial in moving.OrderBy(trial => trial.Outcome / trial.Median))
        {
            weightLeft -= Math.Abs(trial.Median);
            if (weightLeft <= 0)
            {
                return Math.Clamp(trial.Outcome / trial.Median, 0, 1);
            }
        }

        return 1;
    }

    /// <summary>
    /// The part of a quantile's distance from the median that widening multiplies. On the log scale a factor is a
    /// power, which would turn an already wide interval from tens of cases into millions. So only a usual error's
    /// worth is multiplied, and less of it for a handful of cases, of which the past forecasts say little.
    /// </summary>
    private Func<int, double, double>? Elastic(int target, double latestWeek)
    {
        return Method == CalibrationMethod.Proportional ? null : Bounded;

        double Bounded(int level, double distance)
        {
            double usual = Targets.Scales[target] * Math.Abs(Quantiles.Deviates[level]);
            return Math.Min(distance, usual) * latestWeek / (latestWeek + Trial.FewestCases);
        }
    }

    private Stretch StretchOf(IEnumerable<Trial> trials, double trust)
    {
        double inner = Factor(Quantiles.Low50, coverage: 0.5);
        double outer = Factor(Quantiles.Low95, coverage: 0.95);
        return new Stretch(inner, outer);

        double Factor(int low, double coverage)
        {
            double[] sorted =
            [
                .. trials
                    .Select(trial =>
                        trial.Reach(low, ChangeKept * trial.Median, Elastic(trial.Target, trial.LatestWeek))
                    )
                    .Order(),
            ];
            double needed = sorted.Length == 0 ? 1 : Quantiles.OfSorted(sorted, coverage);
            return Margin * Math.Pow(Math.Clamp(needed, Stretch.Least, MostStretch), trust);
        }
    }
}
