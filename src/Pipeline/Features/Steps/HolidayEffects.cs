using System.Collections.Concurrent;
using FudanCcdc.Mechanistic.Fitting;
using MathNet.Numerics.Statistics;

namespace FudanCcdc.Pipeline.Features;

/// <summary>What the calendar says of one step.</summary>
/// <param name="IsKnown">1 where a holiday bears on it.</param>
/// <param name="DaysOff">The share of its days that are off.</param>
/// <param name="Effect">What that is expected to add to the log count.</param>
/// <param name="Doubt">The SD of that estimate.</param>
internal readonly record struct HolidayReading(float IsKnown, float DaysOff, float Effect, float Doubt) : IReading;

/// <summary>
/// What each name of the calendar does to the counts of its own period and of the next, learnt from the table's past
/// and pooled over its places. A dip that returns on one date each year is found too, as a holiday with no name.
/// The regression is of kinks, each period less the mean of its neighbours, so that no trend has to be fitted.
/// </summary>
internal sealed class HolidayEffects
{
    /// <summary>The prior SD of the effect of a whole week off, on the log scale.</summary>
    private const double UsualEffect = 0.3;

    /// <summary>The prior SD of a place's own effect, as a share of the pooled one.</summary>
    private const double PlaceSpread = 0.3;

    /// <summary>The noise around holidays counts as if so many of those periods had been as calm as the others.</summary>
    private const double CalmPeriods = 4;

    private const double LeastNoise = 0.01;

    private readonly StepTable table;
    private readonly int end;
    private readonly int learntSteps;
    private readonly float[][] unnamed;
    private readonly ConcurrentDictionary<string, Terms> termsByLocation = new();
    private readonly double[] effects;
    private readonly double[] variances;

    /// <param name="table">What is known.</param>
    /// <param name="lastLearnt">No later step is learnt from.</param>
    /// <param name="settings">The network's.</param>
    public HolidayEffects(StepTable table, int lastLearnt, InputSettings settings)
    {
        this.table = table;
        learntSteps = lastLearnt + 1;
        end = table.Length + table.Period.InYear;
        PlaceSteps[] largest = Array.ConvertAll(TableReadings.LargestPlaces(table, settings.MostPooled), index =>
            table.Places[index]
        );
        unnamed = table.Period.IsWeek ? YearlyDips.Find(table, UnlistedKinks(largest), end) : [];
        (Terms Terms, float[] Kinks)[] groups =
        [
            .. largest.GroupBy(TermsOf).Select(group => (group.Key, PooledKinks([.. group]))),
        ];
        int count = (2 * table.Calendar.Names.Count) + unnamed.Length;
        double calm = NoiseOf(groups.SelectMany(group => group.Kinks));
        (effects, variances) = Fit(groups, count, calm);
        (effects, variances) = Fit(groups, count, NoiseAroundHolidays(groups, calm));
    }

    /// <summary>A place's reading of every step, up to a year past the table's last.</summary>
    public Timeline<HolidayReading> Of(int place)
    {
        PlaceSteps steps = table.Places[place];
        Terms terms = TermsOf(steps);
        float[] pooled = terms.Sum(effects);
        float factor = OwnFactor(steps, pooled);
        var readings = new HolidayReading[end];
        foreach (int step in terms.Steps)
        {
            double variance = terms
                .Columns.Select((column, term) => column[step] * column[step] * variances[term])
                .Sum();
            readings[step] = new HolidayReading(
                1,
                terms.DaysOff[step],
                factor * pooled[step],
                (float)Math.Sqrt(variance)
            );
        }

        return new Timeline<HolidayReading>(0, readings);
    }

    /// <summary>The SD of some kinks, from their median size, so that the holidays among them do not count.</summary>
    public static double NoiseOf(IEnumerable<float> kinks)
    {
        const double MedianSizeOfNormal = 0.6745;
        float median = kinks.Where(float.IsFinite).Select(Math.Abs).Median();
        return Math.Max(LeastNoise, median.OrZero() / MedianSizeOfNormal);
    }

    private static (double[] Effects, double[] Variances) Fit(
        (Terms Terms, float[] Kinks)[] groups,
        int count,
        double noise
    )
    {
        var squares = new double[count * count];
        var products = new double[count];
        foreach ((Terms terms, float[] kinks) in groups)
        {
            foreach (int step in terms.Touched(kinks))
            {
                double[] row = Array.ConvertAll(terms.Columns, column => (double)column.KinkBefore(step + 1));
                Ridge.Add(row, kinks[step], 1 / (noise * noise), squares, products);
            }
        }

        var ridge = new Ridge(squares, [.. Enumerable.Repeat(1 / (UsualEffect * UsualEffect), count)]);
        return (ridge.Solve(products), [.. Enumerable.Range(0, count).Select(ridge.Variance)]);
    }

    /// <summary>Holidays differ from year to year, so what they leave unexplained is larger than the usual noise.</summary>
    private double NoiseAroundHolidays((Terms Terms, float[] Kinks)[] groups, double calm)
    {
        double squares = CalmPeriods * calm * calm;
        double periods = CalmPeriods;
        foreach ((Terms terms, float[] kinks) in groups)
        {
            float[] expected = terms.Sum(effects);
            foreach (int step in terms.Touched(kinks))
            {
                squares += Math.Pow(kinks[step] - expected.KinkBefore(step + 1), 2);
                periods++;
            }
        }

        return Math.Max(calm, Math.Sqrt(squares / periods));
    }

    /// <summary>How much more or less than the pooled effect a place has shown, drawn towards 1.</summary>
    private float OwnFactor(PlaceSteps place, float[] pooled)
    {
        float[] kinks = PooledKinks([place]);
        double noise = NoiseOf(kinks);
        double firmness = Math.Pow(noise / PlaceSpread, 2);
        double products = firmness;
        double squares = firmness;
        for (int step = 0; step < kinks.Length; step++)
        {
            float expected = pooled.KinkBefore(step + 1);
            if (!float.IsNaN(expected + kinks[step]))
            {
                products += expected * kinks[step];
                squares += expected * expected;
            }
        }

        return (float)Math.Max(0, products / squares);
    }

    /// <summary>The mean kink of each step that is learnt from, with larger places counting more.</summary>
    private float[] PooledKinks(PlaceSteps[] places)
    {
        var sums = new float[Math.Max(0, learntSteps - 1)];
        var weights = new float[sums.Length];
        foreach (PlaceSteps place in places)
        {
            float weight = MathF.Exp(place.Logs.Until(learntSteps - 1, learntSteps).KnownMean().OrZero() / 2);
            for (int step = 0; step < sums.Length; step++)
            {
                float kink = place.Logs.KinkBefore(step + 1);
                sums[step] += weight * kink.OrZero();
                weights[step] += float.IsNaN(kink) ? 0 : weight;
            }
        }

        System.Numerics.Tensors.TensorPrimitives.Divide(sums, weights, sums);
        return sums;
    }

    /// <summary>
    /// Those away from a user's days off, or a holiday that keeps near one date would be found a second time.
    /// </summary>
    private float[] UnlistedKinks(PlaceSteps[] places)
    {
        float[] kinks = PooledKinks(places);
        if (table.Calendar == HolidayCalendar.Usual)
        {
            return kinks;
        }

        DateOnly first = table.Period.StartOf(table.FirstEnd);
        DateOnly last = table.EndOf(kinks.Length - 1);
        foreach (DayOff day in places.SelectMany(place => table.Calendar.Between(first, last, place.Location)))
        {
            kinks[table.StepOf(day.Date)] = float.NaN;
        }

        return kinks;
    }

    private Terms TermsOf(PlaceSteps place) =>
        termsByLocation.GetOrAdd(table.Calendar.HasOwnDays(place.Location) ? place.Location : "", TermsIn);

    private Terms TermsIn(string location)
    {
        Dictionary<string, float[]> byName = table.Calendar.Names.ToDictionary(name => name, _ => new float[end]);
        var daysOff = new float[end];
        float share = 1f / table.Period.UsualDays;
        foreach (
            DayOff day in table.Calendar.Between(table.Period.StartOf(table.FirstEnd), table.EndOf(end - 1), location)
        )
        {
            int step = table.StepOf(day.Date);
            byName[day.Name][step] += share;
            daysOff[step] = Math.Min(1, daysOff[step] + share);
        }

        IEnumerable<float[]> periodsAfter = byName.Values.Select(float[] (shares) => [0, .. shares[..^1]]);
        return new Terms([.. byName.Values, .. periodsAfter, .. unnamed], daysOff);
    }

    /// <summary>The regressors of the places that share a calendar, each with a value for every step.</summary>
    private sealed class Terms(float[][] columns, float[] daysOff)
    {
        public float[][] Columns => columns;

        public float[] DaysOff => daysOff;

        /// <summary>The steps at which any of them is not zero.</summary>
        public int[] Steps { get; } =
        [.. Enumerable.Range(0, daysOff.Length).Where(step => columns.Any(column => column[step] != 0))];

        /// <summary>The steps whose kink is known, and is changed by a holiday.</summary>
        public IEnumerable<int> Touched(float[] kinks) =>
            Steps
                .SelectMany(step => (int[])[step - 1, step, step + 1])
                .Distinct()
                .Where(step => !float.IsNaN(kinks.At(step)));

        public float[] Sum(double[] coefficients)
        {
            var sums = new float[daysOff.Length];
            foreach ((float[] column, double coefficient) in columns.Zip(coefficients))
            {
                System.Numerics.Tensors.TensorPrimitives.MultiplyAdd(column, (float)coefficient, sums, sums);
            }

            return sums;
        }
    }
}
