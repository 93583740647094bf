using System.Numerics.Tensors;
using FudanCcdc.Pipeline.Features;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>
/// A file's places in one week or month, each known up to then, as the season network sees them. It is thread-safe.
/// </summary>
internal sealed class SeasonSection
{
    /// <summary>Only the largest places are pooled, so that the work grows with the file and no faster.</summary>
    private const int MostPooled = 30;

    /// <summary>The regressions read so many years of weeks, or of months.</summary>
    private const int YearsOfWeeks = 8;
    private const int YearsOfMonths = 14;
    private const float LargestInput = 4;

    private readonly DateOnly lastDay;
    private readonly int[] pool;
    private readonly Dictionary<Restraint, Lazy<Regressions>> regressions;
    private readonly Dictionary<int, PlaceSeason> pooled;
    private readonly float[] courseSum = new float[SeasonColumns.Course.Length];
    private readonly float[] aheadSum;
    private readonly float totalWeight;

    /// <param name="places">Histories in one kind of period, which may go on past the day.</param>
    /// <param name="lastDay">The day on which the period ends.</param>
    /// <param name="total">The index of the total row, or −1.</param>
    public SeasonSection(IReadOnlyList<LogHistory> places, DateOnly lastDay, int total)
    {
        this.lastDay = lastDay;
        Places = [.. places.Select(place => place.Until(lastDay).Last(YearsOfMonths * place.Period.InYear))];
        int[] current = [.. Enumerable.Range(0, Places.Count).Where(IsCurrent)];
        pool =
        [
            .. current
                .Where(index => index != total || current.Length == 1)
                .OrderByDescending(WeightOf)
                .Take(MostPooled),
        ];
        regressions = new[] { Restraint.Immunity, Restraint.Reversion }.ToDictionary(
            restraint => restraint,
            restraint => new Lazy<Regressions>(() => Fit(restraint))
        );
        pooled = pool.ToDictionary(index => index, Describe);
        aheadSum = new float[pooled.Values.FirstOrDefault()?.Ahead.Length ?? 0];
        foreach ((int index, PlaceSeason place) in pooled)
        {
            TensorPrimitives.MultiplyAdd(place.Course, WeightOf(index), courseSum, courseSum);
            TensorPrimitives.MultiplyAdd(place.Ahead, WeightOf(index), aheadSum, aheadSum);
            totalWeight += WeightOf(index);
        }
    }

    public IReadOnlyList<LogHistory> Places { get; }

    /// <summary>Whether a place has reported this period, and one before it.</summary>
    public bool IsCurrent(int index) =>
        Places[index].Length > 1 && lastDay.DaysAfter(Places[index].LastDay) < Period.DaysInWeek;

    /// <summary>A current place's log count by a regression, from lead 0 to a year ahead.</summary>
    public float[] RunOn(int index, Restraint restraint)
    {
        (Dictionary<int, GrowthRegression> fitted, double[] shared) = regressions[restraint].Value;
        GrowthRegression own = fitted.GetValueOrDefault(index) ?? Evidence(index, restraint);
        float[] logs = own.RunOn(shared, Places[index].Period.InYear);
        TensorPrimitives.Max(logs, LogHistory.ToLog(0), logs);
        return logs;
    }

    /// <summary>A current place, and the network's input for it at any lead up to a year.</summary>
    public (PlaceSeason Place, Func<int, float[]> InputAt) View(int index)
    {
        PlaceSeason place = pooled.GetValueOrDefault(index) ?? Describe(index);
        float ownWeight = pooled.ContainsKey(index) ? WeightOf(index) : 0;
        int others = pool.Length - (ownWeight > 0 ? 1 : 0);
        float[] othersCourse = OfOthers(courseSum, place.Course);
        float[] othersAhead = OfOthers(aheadSum, place.Ahead);
        var question = new SeasonQuestion(0, place.History.Period.IsMonth, others, Likeness(place, othersAhead));
        return (place, InputAt);

        float[] InputAt(int lead)
        {
            SeasonQuestion asked = question with { YearsAhead = (float)lead / place.Year };
            int start = lead * SeasonColumns.Ahead.Length;
            float[] input =
            [
                .. SeasonColumns.Question.Select(column => column.Formula(asked)),
                .. place.Course,
                .. othersCourse.AsSpan(0, SeasonColumns.PooledCourse),
                .. place.Ahead.AsSpan(start, SeasonColumns.Ahead.Length),
                .. othersAhead.AsSpan(start, SeasonColumns.PooledAhead),
            ];
            TensorPrimitives.Clamp<float>(input, -LargestInput, LargestInput, input);
            return input;
        }

        float[] OfOthers(float[] sum, float[] own)
        {
            var mean = new float[own.Length];
            if (others > 0)
            {
                TensorPrimitives.MultiplyAdd(own, -ownWeight, sum, mean);
                TensorPrimitives.Divide(mean, totalWeight - ownWeight, mean);
            }

            return mean;
        }
    }

    private static float Likeness(PlaceSeason place, float[] othersAhead)
    {
        const float NoiseOfPeriod = 0.02f;
        (float both, float ownSquares, float othersSquares) = (
            0,
            NoiseOfPeriod * place.Year,
            NoiseOfPeriod * place.Year
        );
        for (int lead = 1; lead <= place.Year; lead++)
        {
            int at = (lead * SeasonColumns.Ahead.Length) + SeasonColumns.ShapeColumn;
            both += place.Ahead[at] * othersAhead[at];
            ownSquares += place.Ahead[at] * place.Ahead[at];
            othersSquares += othersAhead[at] * othersAhead[at];
        }

        return both / MathF.Sqrt(ownSquares * othersSquares);
    }

    /// <summary>The fourth root of a place's typical count in the last year.</summary>
    private float WeightOf(int index) => MathF.Exp(Places[index].MeanLog(0, Places[index].Period.InYear) / 4);

    private PlaceSeason Describe(int index) => new(Places[index], RunOn(index, Restraint.Reversion));

    private GrowthRegression Evidence(int index, Restraint restraint)
    {
        Period period = Places[index].Period;
        LogHistory read = Places[index].Last((period.IsMonth ? YearsOfMonths : YearsOfWeeks) * period.InYear);
        return new GrowthRegression(read.Logs, read.Counts.Span, period.PerYear, restraint);
    }

    private Regressions Fit(Restraint restraint)
    {
        Dictionary<int, GrowthRegression> places = pool.ToDictionary(
            index => index,
            index => Evidence(index, restraint)
        );
        return new Regressions(places, GrowthRegression.Pooled([.. places.Values]));
    }

    private sealed record Regressions(Dictionary<int, GrowthRegression> Places, double[] Shared);
}
