using FudanCcdc.Mechanistic.Fitting;

namespace FudanCcdc.Mechanistic.Nonlocal;

/// <summary>
/// Fits β, γ, δ and ℓ to daily counts by regularised least squares. A fitter serves one length of series and
/// allocates nothing once built: keep one for each thread, and read a fit's results before the next fit.
/// </summary>
public sealed class NonlocalFitter
{
    /// <summary>Days with a count that a fit needs.</summary>
    public const int FewestDays = 7;

    private const int MostDays = 1500;
    private const int MostSteps = 200;

    private readonly NonlocalFitOptions options;
    private readonly NonlocalParameters layout;
    private readonly NonlocalPath path;
    private readonly NonlocalProblem problem;
    private readonly LevenbergMarquardt minimiser;
    private readonly double[] x;

    /// <summary>Prepares to fit series of the given length.</summary>
    /// <param name="days">The length of each series.</param>
    /// <param name="options">Settings; the defaults if null.</param>
    public NonlocalFitter(int days, NonlocalFitOptions? options = null)
    {
        Require.That(
            days >= FewestDays,
            $"the series is too short: it has {days} days and the fit needs {FewestDays}."
        );
        Require.That(
            days <= MostDays,
            $"the series has {days} days and a nonlocal fit takes at most {MostDays}; fit a part of it."
        );
        this.options = options ?? new NonlocalFitOptions();
        layout = new NonlocalParameters(days, this.options);
        path = new NonlocalPath(layout, days, this.options.Incubation);
        problem = new NonlocalProblem(layout, path);
        minimiser = new LevenbergMarquardt(layout.Count);
        x = new double[layout.Count];
    }

    /// <summary>The last fit's parameters, day by day.</summary>
    public ReadOnlySpan<NonlocalRates> Rates => path.Rates;

    /// <summary>The last fit's states, day by day, with C counted from the first day.</summary>
    public ReadOnlySpan<NonlocalDay> Days => path.Days;

    /// <summary>The last fit's state before its first day.</summary>
    public NonlocalStart Start => path.Start;

    /// <summary>Fits one series and returns the loss, priors included.</summary>
    /// <param name="counts">New cases each day; NaN for a day without a report.</param>
    public double Fit(ReadOnlySpan<double> counts) => Fit(counts, []);

    /// <summary>The same where some reports cover several days: see <see cref="CaseCurve.InLaterReport"/>.</summary>
    internal double Fit(ReadOnlySpan<double> counts, bool[] inLaterReport)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(counts.Length, path.Days.Length);
        Require.Counts(counts, FewestDays);
        problem.Observe(counts, inLaterReport, NonlocalObjective.Counts);
        Guess(counts);
        double loss = minimiser.Minimise(problem, x, MostSteps, options.Tolerance);
        if (options.Objective == NonlocalObjective.Cumulative)
        {
            problem.Observe(counts, inLaterReport, NonlocalObjective.Cumulative);
            loss = minimiser.Minimise(problem, x, MostSteps, options.Tolerance / 10);

            // What the data determine depends on their noise, which only the count-aware loss knows.
            problem.Observe(counts, inLaterReport, NonlocalObjective.Counts);
        }

        Require.That(double.IsFinite(loss), "runaway growth: the nonlocal model cannot follow these counts.");
        problem.Loss(x);
        return loss;
    }

    /// <summary>New confirmed cases after the last fit, if its last rates hold. Growth is not limited.</summary>
    /// <param name="days">How many days to run on.</param>
    public double[] Project(int days)
    {
        double[] kernel = options.Incubation.Reversed;
        double[] infections =
        [
            .. Start.EarlierInfections.Concat(path.Days.Select(day => day.NewInfected)).TakeLast(kernel.Length),
            .. new double[days],
        ];
        var future = new NonlocalDay[days];
        NonlocalModel.Run(path.Days[^1], [.. Enumerable.Repeat(path.Rates[^1], days)], kernel, infections, future);
        return Array.ConvertAll(future, day => day.NewConfirmed);
    }

    /// <summary>
    /// For each day and rate of the last fit, the share of the prior variance that the data removed: 0 where the value
    /// only repeats the prior, 1 where the counts fix it.
    /// </summary>
    public NonlocalRates[] Determination()
    {
        int size = layout.Count;
        double[] posterior = new double[size * size];
        double[] prior = new double[size * size];
        double[] scratch = new double[size];
        double[] share = new double[size];
        problem.Linearise(x, posterior, scratch);
        layout.AddPenalty(x, prior, scratch);
        if (LinearAlgebra.TryFactor(posterior, size) && LinearAlgebra.TryFactor(prior, size))
        {
            for (int i = 0; i < size; i++)
            {
                share[i] = Math.Clamp(1 - (Variance(posterior, i) / Variance(prior, i)), 0, 1);
            }
        }

        return
        [
            .. Enumerable
                .Range(0, path.Days.Length)
                .Select(day => new NonlocalRates(
                    layout.Beta.At(day, share),
                    layout.Gamma.At(day, share),
                    layout.Delta.At(day, share),
                    layout.Ell.At(day, share)
                )),
        ];

        double Variance(double[] factor, int parameter)
        {
            Array.Clear(scratch);
            scratch[parameter] = 1;
            return LinearAlgebra.InverseForm(factor, scratch);
        }
    }

    /// <summary>
    /// Starts from the priors, with ℓ steering H along the counts one incubation period ahead. Each knot corrects
    /// the error left by the last, so the start stays near the data however long the series.
    /// </summary>
    internal double[] Guess(ReadOnlySpan<double> counts)
    {
        layout.Centre.CopyTo(x);
        double lead = options.Incubation.Mean;
        double beta = layout.Beta.Prior.Centre;
        double logHidden = x[layout.LogHidden] = LogLevel(counts, lead) - Math.Log(beta * layout.Gamma.Prior.Centre);
        double spacing = layout.Ell.Spacing;
        double previous = 0;
        for (int knot = 0; knot < layout.Ell.Knots; knot++)
        {
            double wanted =
                LogLevel(counts, lead + ((knot + 0.5) * spacing)) - Math.Log(beta * layout.Gamma.Prior.Centre);
            double span = knot == 0 ? spacing / 2 : spacing;
            double growth =
                knot == layout.Ell.Knots - 1
                    ? previous / 2
                    : Math.Clamp(Math.Exp((wanted - logHidden) / span) - 1, -0.8 * beta, 0.8 * beta);
            x[layout.Ell.First + knot] = Math.Log(1 - (growth / beta));
            logHidden += span * Math.Log(1 + growth);
            previous = growth;
        }

        return x;
    }

    /// <summary>
    /// The logarithm of the mean count in the week around a day, or in the nearest days that have counts.
    /// </summary>
    private static double LogLevel(ReadOnlySpan<double> counts, double day)
    {
        int centre = Math.Clamp((int)Math.Round(day), 3, counts.Length - 4);
        for (int reach = 3; ; reach *= 2)
        {
            double sum = 0;
            double reported = 0;
            foreach (double count in counts[Math.Max(0, centre - reach)..Math.Min(counts.Length, centre + reach + 1)])
            {
                (sum, reported) = double.IsNaN(count) ? (sum, reported) : (sum + count, reported + 1);
            }

            if (reported > 0)
            {
                return Math.Log((sum / reported) + 0.05);
            }
        }
    }
}
