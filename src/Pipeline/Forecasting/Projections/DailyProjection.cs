using FudanCcdc.Mechanistic.Chains;
using FudanCcdc.Mechanistic.Fitting;
using FudanCcdc.Mechanistic.Nonlocal;
using FudanCcdc.Pipeline.Features;
using FudanCcdc.Pipeline.Fits;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// Turns a rule that projects days into a forecaster. The projection is the median, and the spread is log-normal.
/// </summary>
/// <param name="project">Expected counts on each of <see cref="Targets.LongestLead"/> days after a window.</param>
/// <param name="isFit">Whether it runs a fit on, and so is tempered by <see cref="FitRunOn"/>.</param>
internal sealed class DailyProjection(Func<Window, double[]> project, bool isFit) : IForecaster
{
    /// <summary>From the middle of the last week to its end.</summary>
    private const int DaysFromMiddle = 3;

    /// <summary>Is added to a day's count before its log is taken: one case a week.</summary>
    private const double Offset = 1.0 / Period.DaysInWeek;

    /// <summary>The mean of the last seven days, for ever.</summary>
    public static DailyProjection Flat { get; } = new(window => Level(window.LatestWeek / 7), isFit: false);

    /// <summary>The chains of the last eight weeks, each run on to its end.</summary>
    public static DailyProjection Chains { get; } = new(ProjectChains, isFit: true);

    /// <summary>The nonlocal model, run on with its last fitted rates.</summary>
    public static DailyProjection Nonlocal(NonlocalFitOptions options)
    {
        var fitter = new WindowFitter(options);
        return new DailyProjection(
            window => fitter.Nonlocal(window, fit => fit.Project(Targets.LongestLead)),
            isFit: true
        );
    }

    public Func<int, Prospect> Prepare(Panel panel, Reach reach) =>
        Prospect.OrFailure(place => Forecast(panel.Histories[place]));

    private static double[] Level(double count) => [.. Enumerable.Repeat(count, Targets.LongestLead)];

    /// <summary>
    /// Every chain rises and ends, so chains can mimic a steady epidemic only by ending it. Where they fit the last four
    /// weeks no better than a level line, by the test that counts chains, the level goes on.
    /// </summary>
    private static double[] ProjectChains(Window window)
    {
        const int Days = 28;
        ChainScan scan = RecentChains.Scan(window);
        double[] counts = window.Deseasoned(Days);
        (double sum, int known) = Repairs.Total(counts);
        double level = sum / known;
        double ofLevel = Deviance(_ => level);
        double ofChains = Deviance(day => scan.Chains.Sum(chain => chain.NewCases[ChainScanner.Days - Days + day]));
        bool isSteady = ChainTest.Evidence(ofLevel, ofChains, known - 4) < ChainTest.Threshold;
        return isSteady ? Level(level) : RecentChains.Project(scan);

        double Deviance(Func<int, double> expected) =>
            counts.Select((count, day) => double.IsNaN(count) ? 0 : CountNoise.Deviance(count, expected(day))).Sum();
    }

    private Prospect Forecast(History history)
    {
        PastErrors[] errors = Replay(history);
        var window = new Window(history);
        double[] medians = Project(window, out bool runsAway);
        double[] levels = Targets.WithWeeks(Level(window.LatestWeek / 7));
        double busiestWeek = Enumerable.Range(6, Window.Days - 6).Max(window.WeekEnding);
        double[] busiest = Targets.WithWeeks(Level(busiestWeek / 7));
        return Prospect.OfDays([
            .. errors.Select((own, target) => own.LogNormal(medians[target], busiest[target], Doubt(target))),
        ]) with
        {
            Flags = runsAway
                ?
                [
                    $"fallback: the fit's growth runs away, so its median is held under {FitRunOn.MostFactor} times the latest level",
                ]
                : [],
        };

        double Doubt(int target)
        {
            double change = Targets.LogRatio(medians[target], levels[target]);
            double weeks = (double)Targets.Leads[target] / Period.DaysInWeek;
            return isFit ? FitRunOn.Doubt(change, weeks, (double)history.Series.Days / Period.DaysInWeek) : 0;
        }
    }

    private PastErrors[] Replay(History history)
    {
        double[] observed = history.Series.Spread();
        PastErrors[] errors = [.. Targets.Scales.Select(usual => new PastErrors(usual))];
        foreach ((int index, Window past) in Window.Earlier(history, PastErrors.RecentOrigins).Index())
        {
            float[] misses = Targets.Encode(Project(past, out _), observed.AsSpan(past.History.Length));
            for (int target = 0; target < misses.Length; target++)
            {
                errors[target].Add(back: index + 1, misses[target]);
            }
        }

        return errors;
    }

    private double[] Project(Window window, out bool runsAway)
    {
        double level = Offset + (window.LatestWeek / 7);
        double[] projected = project(window);
        runsAway = !Array.TrueForAll(projected, count => count <= FitRunOn.MostFactor * level);
        return Targets.WithWeeks(isFit ? [.. projected.Select(Tempered)] : projected);

        double Tempered(double count, int day)
        {
            // A projection that overflows is as high as can be.
            double change = double.IsNaN(count) ? double.PositiveInfinity : Math.Log((count + Offset) / level);
            double weeks = (day + 1.0 + DaysFromMiddle) / Period.DaysInWeek;
            return Math.Max(0, (level * Math.Exp(FitRunOn.Tempered(change, weeks))) - Offset);
        }
    }
}
