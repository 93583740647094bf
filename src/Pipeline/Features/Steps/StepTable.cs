namespace FudanCcdc.Pipeline.Features;

/// <summary>One place's values at each step of a <see cref="StepTable"/>. An array may end early.</summary>
/// <param name="Location">Its name, for the calendar.</param>
/// <param name="Logs">log(count + 2) as the network sees it. NaN is not known.</param>
internal sealed record PlaceSteps(string Location, float[] Logs)
{
    /// <summary>What its forecasts are judged by. Days are repaired for the network, but judged as reported.</summary>
    public float[] Outcomes { get; init; } = Logs;

    /// <summary>How far a log may still be from its final value, on average.</summary>
    public float[] Doubts { get; init; } = [];

    /// <summary>The history's <see cref="History.TailLift"/>.</summary>
    public float TailLift { get; init; }

    /// <summary>For weeks made of days: how much faster the last days grew than the week did.</summary>
    public float[] LateGrowth { get; init; } = [];

    /// <summary>The logs of a companion signal, which may reach one step further than the counts.</summary>
    public float[] Signal { get; init; } = [];

    /// <summary>The last step with a count; −1 if there is none.</summary>
    public int LastKnown => Array.FindLastIndex(Logs, float.IsFinite);

    /// <summary>The mean count of the known steps.</summary>
    public double Size => field == 0 ? field = MeanCount() : field;

    private double MeanCount()
    {
        double sum = 0;
        int known = 0;
        foreach (float log in Logs.Where(float.IsFinite))
        {
            sum += LogHistory.ToCount(log);
            known++;
        }

        return sum / Math.Max(1, known);
    }
}

/// <summary>A table on one grid of weeks or months, which the network steps through.</summary>
/// <param name="Period">A week or a month.</param>
/// <param name="FirstEnd">The last day of step 0.</param>
/// <param name="Places">Its locations.</param>
internal sealed record StepTable(Period Period, DateOnly FirstEnd, IReadOnlyList<PlaceSteps> Places)
{
    /// <summary>The index of the place that the others add up to; −1 if there is none.</summary>
    public int Total { get; init; } = -1;

    public HolidayCalendar Calendar { get; init; } = HolidayCalendar.Usual;

    /// <summary>The disease's mean generation time; null if it is not given.</summary>
    public double? GenerationDays { get; init; }

    public int Length => Places.Select(place => place.Logs.Length).DefaultIfEmpty().Max();

    public DateOnly EndOf(int step) => Period.EndOf(FirstEnd, step);

    /// <summary>The step that holds a day.</summary>
    public int StepOf(DateOnly day) => Period.Between(FirstEnd, day);

    /// <summary>The steps in a span of years; at least one.</summary>
    public int StepsIn(double years) => Math.Max(1, (int)Math.Round(years * Period.PerYear));
}

internal static class StepValues
{
    /// <summary>NaN outside the array.</summary>
    public static float At(this float[] values, int step) => (uint)step < values.Length ? values[step] : float.NaN;

    /// <summary>An input that is not known is zero.</summary>
    public static float OrZero(this float value) => float.IsNaN(value) ? 0 : value;

    /// <summary>The so many values that end with a step, as far as there are any.</summary>
    public static ReadOnlySpan<float> Until(this float[] values, int step, int count)
    {
        int end = Math.Clamp(step + 1, 0, values.Length);
        int first = Math.Clamp(step + 1 - count, 0, end);
        return values.AsSpan(first..end);
    }

    /// <summary>NaN if none is known.</summary>
    public static float KnownMean(this ReadOnlySpan<float> values)
    {
        float sum = 0;
        int known = 0;
        foreach (float value in values)
        {
            if (!float.IsNaN(value))
            {
                sum += value;
                known++;
            }
        }

        return sum / known;
    }

    /// <summary>TensorPrimitives.MinNumber and MaxNumber would give NaN where one value is.</summary>
    public static (float Lowest, float Highest) KnownRange(this ReadOnlySpan<float> values)
    {
        float lowest = float.PositiveInfinity;
        float highest = float.NegativeInfinity;
        foreach (float value in values)
        {
            lowest = value < lowest ? value : lowest;
            highest = value > highest ? value : highest;
        }

        return (lowest, highest);
    }

    /// <summary>A value less the mean of the so many before it; NaN if either is not known.</summary>
    public static float RiseAt(this float[] values, int step, int before) =>
        values.At(step) - values.Until(step - 1, before).KnownMean();

    /// <summary>A value's distance from the mean of its two neighbours, for the step that has just got its second.</summary>
    public static float KinkBefore(this float[] values, int step) =>
        values.At(step - 1) - ((values.At(step) + values.At(step - 2)) / 2);
}
