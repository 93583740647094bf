using FudanCcdc.Mechanistic.Fitting;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>
/// The nonlocal model's growth rate, β(1 − ℓ), with a β that follows the season and falls as people become immune:
/// <code>weekly growth = a + two yearly harmonics − κ₁ · recent cases − κ₂ · older cases</code>
/// Cases count in usual years' worth, and their immunity wanes. One set of coefficients is fitted to every year of
/// every place, so the fit knows what one window of counts cannot: how much of a wave is left.
/// </summary>
internal sealed class SeasonalTransmission
{
    private const double WeeksInYear = Period.DaysInYear / Period.DaysInWeek;

    private const int Terms = 7;
    private const int SeasonalTerms = 5;
    private const int MostWeeks = 260;

    /// <summary>The share of immunity that lasts each week: over about ten weeks, and over about a year.</summary>
    private const double ShortKept = 0.9;
    private const double LongKept = 0.98;

    /// <summary>Added to counts before taking logs.</summary>
    private const double Offset = 2;

    /// <summary>The priors hold each coefficient to zero as firmly as this many weeks of data would.</summary>
    private const double PriorWeeks = 4;

    /// <summary>Places move together, so a week of many counts for no more than a week of this many.</summary>
    private const double IndependentPlaces = 3;

    private const double FastestGrowth = 0.8;

    /// <summary>The sines and cosines of the weeks from −<see cref="MostWeeks"/> to as many ahead.</summary>
    private static readonly (double Sin, double Cos)[] Angles =
    [
        .. Enumerable.Range(-MostWeeks, 2 * MostWeeks).Select(week => Math.SinCos(2 * Math.PI * week / WeeksInYear)),
    ];

    private readonly double[] coefficients;

    private SeasonalTransmission(double[] coefficients, double explained)
    {
        this.coefficients = coefficients;
        Explained = explained;
    }

    /// <summary>The share of the variance of weekly growth that the fit explains.</summary>
    public double Explained { get; }

    /// <summary>Fits weekly totals that all end in the same week. NaN is a week without a report.</summary>
    public static SeasonalTransmission Fit(IReadOnlyList<ReadOnlyMemory<double>> places)
    {
        var curvature = new double[Terms * Terms];
        var moments = new double[Terms];
        double squares = 0;
        double share = Math.Min(1, IndependentPlaces / places.Count);
        Span<double> terms = stackalloc double[Terms];
        foreach (ReadOnlyMemory<double> place in places)
        {
            ReadOnlySpan<double> totals = place.Span[^Math.Min(place.Length, MostWeeks)..];
            var immunity = new Immunity(totals);
            double log = Math.Log(totals[0] + Offset);
            for (int week = 0; week < totals.Length - 1; week++)
            {
                immunity.Add(totals[week]);
                double nextLog = Math.Log(totals[week + 1] + Offset);
                double growth = Math.Clamp(nextLog - log, -FastestGrowth, FastestGrowth);
                log = nextLog;
                if (double.IsNaN(growth))
                {
                    continue;
                }

                // Growth between two tiny counts is mostly noise.
                double cases = totals[week] + totals[week + 1];
                double weight = share * cases / (cases + 20);
                Describe(week + 1 - totals.Length, immunity, terms);
                squares += weight * growth * growth;
                Ridge.Add(terms, growth, weight, curvature, moments);
            }
        }

        double[] fitted = Solve(curvature, moments);
        return new SeasonalTransmission(fitted, LinearAlgebra.Dot(fitted, moments) / (squares + 1e-9));
    }

    /// <summary>The part of weekly growth that is due to the season, some weeks after the last.</summary>
    public double SeasonalGrowth(int weeksAhead)
    {
        Span<double> terms = stackalloc double[Terms];
        Describe(weeksAhead, default, terms);
        return LinearAlgebra.Dot(coefficients.AsSpan(1, SeasonalTerms - 1), terms[1..]);
    }

    /// <summary>Runs a place on from its last week, which is the fit's.</summary>
    public double[] Project(ReadOnlySpan<double> totals, int weeks)
    {
        totals = totals[^Math.Min(totals.Length, MostWeeks)..];
        var immunity = new Immunity(totals);
        foreach (double total in totals)
        {
            immunity.Add(total);
        }

        Span<double> terms = stackalloc double[Terms];
        var projected = new double[weeks];
        double cases = totals[^1];
        for (int week = 0; week < projected.Length; week++)
        {
            Describe(week, immunity, terms);
            double growth = Math.Clamp(LinearAlgebra.Dot(coefficients, terms), -FastestGrowth, FastestGrowth);
            cases = Math.Max(0, ((cases + Offset) * Math.Exp(growth)) - Offset);
            projected[week] = cases;
            immunity.Add(cases);
        }

        return projected;
    }

    private static void Describe(int weeksAfterLast, in Immunity immunity, Span<double> terms)
    {
        (double sin, double cos) = Angles[MostWeeks + weeksAfterLast];
        terms[0] = 1;
        terms[1] = sin;
        terms[2] = cos;
        terms[3] = 2 * sin * cos;
        terms[4] = (cos * cos) - (sin * sin);
        terms[5] = -immunity.Short;
        terms[6] = -immunity.Long;
    }

    /// <summary>Ridge regression. Immunity cannot raise growth, so a negative κ is set to zero.</summary>
    private static double[] Solve(double[] curvature, double[] moments)
    {
        const double Pinned = 1e9;
        double[] priors = [.. Enumerable.Repeat(PriorWeeks, Terms)];
        while (true)
        {
            double[] solution = new Ridge(curvature, priors).Solve(moments);
            int negative = Array.FindIndex(solution, SeasonalTerms, coefficient => coefficient < -1e-6);
            if (negative < 0 || priors[negative] == Pinned)
            {
                return solution;
            }

            priors[negative] = Pinned;
        }
    }

    /// <summary>Waning sums of a place's cases. Each is 0 if cases have long been at the place's mean.</summary>
    private struct Immunity
    {
        private readonly double usualWeek;
        private double shortMean = 1;
        private double longMean = 1;

        public Immunity(ReadOnlySpan<double> totals)
        {
            double sum = 0;
            foreach (double total in totals)
            {
                sum += double.IsNaN(total) ? 0 : total;
            }

            usualWeek = 1 + (sum / totals.Length);
        }

        /// <summary>A square root, because one severe season is mostly more testing, not more immunity.</summary>
        public readonly double Short => 2 * (Math.Sqrt(shortMean) - 1);

        public readonly double Long => 2 * (Math.Sqrt(longMean) - 1);

        public void Add(double cases)
        {
            double relative = double.IsNaN(cases) ? 0 : cases / usualWeek;
            shortMean = (ShortKept * shortMean) + ((1 - ShortKept) * relative);
            longMean = (LongKept * longMean) + ((1 - LongKept) * relative);
        }
    }
}
