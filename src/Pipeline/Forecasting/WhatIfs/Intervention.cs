using FudanCcdc.Mechanistic.Chains;
using FudanCcdc.Mechanistic.Kernels;
using FudanCcdc.Mechanistic.Renewal;
using FudanCcdc.Mechanistic.Seasonal;
using FudanCcdc.Pipeline.Pretraining;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// A change in transmission, and what it does to a forecast's paths. Each path draws its own values of all that the
/// counts cannot tell, so that this doubt is in the interval.
/// </summary>
/// <param name="Scalings">Factors on β and on ℓ, each from a date on.</param>
/// <param name="GenerationDays">The mean generation time.</param>
/// <param name="GenerationSd">Its SD.</param>
/// <param name="IncubationDays">The mean incubation period.</param>
internal sealed record Intervention(
    IReadOnlyList<Scaling> Scalings,
    double GenerationDays,
    double GenerationSd,
    double IncubationDays
)
{
    /// <summary>No measure or variant has multiplied transmission by more.</summary>
    private const double LargestFactor = 10;

    /// <summary>
    /// The fall in the log of the susceptible share that a year's cases cause, and the years that it lasts.
    /// </summary>
    private static readonly Prior YearsImmunity = Prior.LogUniform(0.15, 2);
    private static readonly Prior WaningYears = Prior.LogUniform(0.5, 10);

    /// <summary>
    /// A path's growth is read over so many days, and a rising β may hide so much of a fall in log R.
    /// </summary>
    private const int GrowthDays = 28;
    private const double HiddenFall = 0.1;

    /// <summary>Equally likely factors on the generation time.</summary>
    private static readonly double[] GenerationErrors = ChainShapes.Geometric(0.7, 1.4, count: 15);

    /// <summary>The range of means and SDs that a generation time can have, in days.</summary>
    private const double ShortestGeneration = 1.1;

    private const double LeastDeviation = 0.1;

    private const double LongestGeneration = 60;
    private static readonly Prior OnsetToReportDays = Prior.Uniform(0, 7);

    /// <summary>The share of the lowest level that does not come from local transmission.</summary>
    private static readonly Prior ImportedShare = Prior.LogUniform(0.02, 0.9);

    /// <summary>Cases a day that are added to a path, so that a zero implies some transmission.</summary>
    private const double Floor = 0.05;

    /// <summary>The hidden cases are built up over this many generations before the path.</summary>
    private const int GenerationsOfWarmUp = 4;
    private const int YearsRemembered = 3;

    /// <summary>What the answer rests on, for people.</summary>
    public string Assumptions =>
        $"The what-if assumes a generation time of about {GenerationDays.Short()} days, that cases are reported "
        + $"{IncubationDays.Fixed(0)} to {(IncubationDays + OnsetToReportDays.High).Fixed(0)} days after infection, "
        + $"that a year's cases make {Immune(YearsImmunity.Low)} to {Immune(YearsImmunity.High)} "
        + $"of the susceptible immune for {WaningYears.Low.Short()} to {WaningYears.High.Short()} years, "
        + "and that nothing else changes. The counts cannot check this.";

    private GenerationTime[] Generations =>
        field ??= Array.ConvertAll(GenerationErrors, factor =>
            GenerationTime.Gamma(
                Math.Clamp(factor * GenerationDays, ShortestGeneration, LongestGeneration),
                Math.Clamp(factor * GenerationSd, LeastDeviation, LongestGeneration)
            )
        );

    /// <summary>Refuses a change that the forecast cannot show.</summary>
    public void Check(DateOnly referenceDate, DateOnly lastTarget)
    {
        foreach (Scaling scaling in Scalings)
        {
            if (!scaling.IsValid || scaling.Parameter == "theta" || scaling.Factor > LargestFactor)
            {
                throw new InputException(
                    $"--scale takes beta or ell and a factor from 0 to {LargestFactor} in a forecast, "
                        + $"not {scaling.Parameter} and {scaling.Factor}."
                );
            }

            if (scaling.From < referenceDate || scaling.From > lastTarget)
            {
                throw new InputException(
                    $"--scale starts on {scaling.From.Iso()}, outside the forecast. "
                        + $"Give a date from {referenceDate.Iso()} to {lastTarget.Iso()}, "
                        + (scaling.From < referenceDate ? "or an earlier --reference-date." : "or a longer --horizon.")
                );
            }
        }
    }

    /// <summary>A place's paths under the change. Both are counts by period and then path.</summary>
    public double[][] Apply(PlaceOutlook place, double[][] ahead)
    {
        Period period = place.Period;
        double[] past = PastDraws.Known(place, place.EndOf(-YearsRemembered * period.InYear));
        int warmUp = 1 + (int)(GenerationsOfWarmUp * GenerationDays / period.UsualDays);
        DateOnly[] ends = period.Ends(place.EndOf(-warmUp), warmUp + ahead.Length);
        int[] lengths = Array.ConvertAll(ends, period.DaysIn);
        DateOnly firstDay = period.StartOf(ends[0]);
        RateFactors[] factors = [.. Period.Day.Ends(firstDay, lengths.Sum()).Select(FactorsOn)];
        double lowest = Lowest(past[^period.InYear..], period);
        double[][] changed = Array.ConvertAll(ahead, counts => new double[counts.Length]);
        var random = new Random(1);
        for (int path = 0; path < ahead[0].Length; path++)
        {
            double[] future = Array.ConvertAll(ahead, counts => counts[path]);
            double[] days = DailyCurve.Under([.. past[^warmUp..], .. future], lengths, Floor);
            RenewalProcess model = DrawModel(days, YearsCases(past, future, period), lowest, random);
            int delay = (int)Math.Round(IncubationDays + OnsetToReportDays.Draw(random));
            double[] rerun = model.Rerun(days, day => day < delay ? RateFactors.None : factors[day - delay]);

            // All periods together hold no more cases than there are people, unless the forecast itself does.
            double left = Math.Max(place.Population, future.Sum());
            for (int step = 0, day = lengths[..warmUp].Sum(); step < ahead.Length; day += lengths[warmUp + step++])
            {
                // A path keeps its own noise, and is scaled as its smooth curve is.
                Range within = day..(day + lengths[warmUp + step]);
                double scaled = future[step] * (rerun[within].Sum() / days[within].Sum());
                changed[step][path] = Math.Min(Math.Min(place.Population, left), scaled);
                left -= changed[step][path];
            }
        }

        return changed;
    }

    /// <summary>One path's assumptions about generations, immunity and imports.</summary>
    private RenewalProcess DrawModel(double[] days, double yearsCases, double lowest, Random random)
    {
        GenerationTime generation = Generations[random.Next(Generations.Length)];
        double most = Math.Clamp(
            MostImmunity(days, generation.Mean, yearsCases),
            YearsImmunity.Low,
            YearsImmunity.High
        );
        Prior bearable = YearsImmunity with { High = most };
        double immunityOfCase = bearable.Draw(random) / yearsCases;
        double waningDays = WaningYears.Draw(random) * Period.DaysInYear;
        double imports = ImportedShare.Draw(random) * Math.Min(lowest, days.Min());
        return new RenewalProcess(generation)
        {
            ImmunityOfCase = immunityOfCase,
            WaningDays = waningDays,
            Imports = imports,
        };
    }

    /// <summary>
    /// The immunity of a year's cases that a path can bear. Any more would turn its wave harder than it does turn, and
    /// so imply that β rises steeply just as the wave ends.
    /// </summary>
    private static double MostImmunity(double[] days, double generation, double yearsCases)
    {
        int span = Math.Min(GrowthDays, days.Length - 1);
        (double slowest, double fastest) = (double.PositiveInfinity, double.NegativeInfinity);
        for (int day = span; day < days.Length; day += Period.DaysInWeek)
        {
            double growth = Math.Log(days[day] / days[day - span]) / span;
            (slowest, fastest) = (Math.Min(slowest, growth), Math.Max(fastest, growth));
        }

        // Cases at the year's mean rate only make up for waning.
        (double excess, double largest) = (0, 0);
        foreach (double cases in days)
        {
            excess = Math.Max(0, excess + cases - (yearsCases / Period.DaysInYear));
            largest = Math.Max(largest, excess);
        }

        return (((fastest - slowest) * generation) + HiddenFall) * yearsCases / largest;
    }

    private static string Immune(double fallInLog) => (1 - Math.Exp(-fallInLog)).Percent();

    /// <summary>The last year's lowest level, in cases a day. A few odd reports do not set it.</summary>
    private static double Lowest(double[] year, Period period)
    {
        double[] known = [.. year.Where(double.IsFinite).Order().DefaultIfEmpty(double.PositiveInfinity)];
        return Floor + (known[known.Length / 10] / period.UsualDays);
    }

    /// <summary>
    /// Between a usual year's cases and those of the year that ends with the path, since a severe season is partly more
    /// infections and partly more reports of each.
    /// </summary>
    private static double YearsCases(double[] past, double[] future, Period period)
    {
        double own = Repairs.Total([.. past.Concat(future).TakeLast(period.InYear)]).Sum;
        (double sum, int known) = Repairs.Total(past);
        double usual = known >= period.InYear ? sum * period.InYear / known : own;
        return (Floor * Period.DaysInYear) + Math.Sqrt(own * usual);
    }

    private RateFactors FactorsOn(DateOnly day) => new(Scalings.FactorOn("beta", day), Scalings.FactorOn("ell", day));
}
