using FudanCcdc.Mechanistic.Chains;
using FudanCcdc.Mechanistic.Fitting;
using FudanCcdc.Mechanistic.Nonlocal;
using FudanCcdc.Pipeline.Features;
using FudanCcdc.Pipeline.Fits;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// Turns a rule that projects days into a forecaster. The projection is the median, and the spread is log-normal. Far
/// above anything seen, both are damped.
/// </summary>
/// <param name="project">Expected counts on each of <see cref="Targets.LongestLead"/> days after a window.</param>
internal sealed class DailyProjection(Func<Window, double[]> project) : IForecaster
{
    /// <summary>
    /// A projection is damped beyond this multiple of the latest week's level, since none of the models runs out of
    /// people. A weekly doubling stays under it for the four weeks of a forecast.
    /// </summary>
    private const double FreeGrowth = 30;

    /// <summary>The mean of the last seven days, for ever.</summary>
    public static DailyProjection Flat { get; } = new(window => Level(window.LatestWeek / 7));

    /// <summary>The chains of the last eight weeks, each run on to its end.</summary>
    public static DailyProjection Chains { get; } = new(ProjectChains);

    /// <summary>The nonlocal model, run on with its last fitted rates.</summary>
    public static DailyProjection Nonlocal(NonlocalFitOptions options)
    {
        var fitter = new WindowFitter(options);
        return new DailyProjection(window => fitter.Nonlocal(window, fit => fit.Project(Targets.LongestLead)));
    }

    public Prospect[] Forecast(Panel panel, WantedPlaces places) =>
        places.Each(place => Forecast(panel.Histories[place]));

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
        double[] medians = Project(window, out bool damped);
        double busiestWeek = Enumerable.Range(6, Window.Days - 6).Max(window.WeekEnding);
        double[] busiest = Targets.WithWeeks(Level(busiestWeek / 7));
        return Prospect.OfDays([
            .. errors.Select((own, target) => own.LogNormal(medians[target], busiest[target])),
        ]) with
        {
            Flags = damped ? [$"fallback: runaway growth damped beyond {FreeGrowth} times the latest level"] : [],
        };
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

    private double[] Project(Window window, out bool damped)
    {
        double bend = FreeGrowth * (1 + (window.LatestWeek / 7));
        double[] projected = project(window);
        damped = !Array.TrueForAll(projected, count => count <= bend);

        // A projection that overflows keeps its last finite value.
        var days = new double[projected.Length];
        double level = bend;
        for (int day = 0; day < days.Length; day++)
        {
            if (double.IsFinite(projected[day]))
            {
                level = PastErrors.Damp(projected[day], bend);
            }

            days[day] = level;
        }

        return Targets.WithWeeks(days);
    }
}
