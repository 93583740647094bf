using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FudanCcdc.Pipeline.Features;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>
/// What one place's own counts say on a date, all on the log scale. The same signals, averaged over the other places,
/// say what the rest of the file is doing.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal struct PlaceSignals
{
    /// <summary>The weeks that the LSTM steps through.</summary>
    public const int Steps = 10;

    /// <summary>The weeks ahead that are forecast.</summary>
    public const int Leads = 8;

    private const int Year = 52;
    private const int RememberedWeeks = 3 * Year;
    private const int SeasonWeeks = 20;

    private InlineArray10<float> growth;
    private InlineArray10<float> usualGrowth;
    private InlineArray8<float> usualChange;

    /// <summary>The latest week against the highest of three years.</summary>
    public float ToPeak { get; private init; }

    /// <summary>The latest week against the mean count of three years.</summary>
    public float ToMean { get; private init; }

    /// <summary>The latest week against the lowest of half a year.</summary>
    public float ToTrough { get; private init; }

    /// <summary>The latest week against the highest of half a year.</summary>
    public float ToRecentPeak { get; private init; }

    /// <summary>The last 20 weeks' cases as a share of a usual year's.</summary>
    public float SeasonSoFar { get; private init; }

    /// <summary>The latest week against the same time of earlier years; 0 with no earlier year.</summary>
    public float ToUsual { get; private init; }

    /// <summary>How well earlier years' changes foretold those of the last year, from −1 to 1.</summary>
    public float SeasonSkill { get; private init; }

    /// <summary>The mean size of a recent week's distance from the mean of its neighbours.</summary>
    public float Roughness { get; private init; }

    /// <summary>Earlier years with this week known, n, as n / (n + 1).</summary>
    public float EarlierYears { get; private init; }

    public static PlaceSignals Of(LogHistory history)
    {
        var years = new EarlierYears(history);
        float latest = history.Log(0);
        LogHistory remembered = history.Last(RememberedWeeks);
        ReadOnlySpan<float> halfYear = history.Last(Year / 2).Logs;
        (double sum, int known) = Repairs.Total(remembered.Counts.Span);
        double season = Repairs.Total(history.Last(SeasonWeeks).Counts.Span).Sum;
        var signals = new PlaceSignals
        {
            ToPeak = latest - TensorPrimitives.Max(remembered.Logs),
            ToMean = latest - LogHistory.ToLog(sum / known),
            ToTrough = latest - TensorPrimitives.Min(halfYear),
            ToRecentPeak = latest - TensorPrimitives.Max(halfYear),
            SeasonSoFar = (float)Math.Sqrt((season + 1) / (1 + (Year * sum / Math.Max(remembered.Length, Year)))),
            ToUsual = years.Count == 0 ? 0 : latest - years.Level(),
            SeasonSkill = years.Skill(),
            Roughness = RoughnessOf(history),
            EarlierYears = years.Count / (years.Count + 1f),
        };
        for (int back = 0; back < Steps; back++)
        {
            signals.growth[back] = history.Growth(back);
            signals.usualGrowth[back] = years.Change(-back - 1, -back);
        }

        for (int lead = 1; lead <= Leads; lead++)
        {
            signals.usualChange[lead - 1] = years.Change(0, lead);
        }

        return signals;
    }

    /// <summary>Adds another's signals, times a weight.</summary>
    public void Add(PlaceSignals other, float weight) =>
        TensorPrimitives.MultiplyAdd(Values(ref other), weight, Values(ref this), Values(ref this));

    /// <summary>A weighted sum as a mean. With no weight, all are zero.</summary>
    public readonly PlaceSignals Over(float weights)
    {
        PlaceSignals mean = this;
        TensorPrimitives.Multiply(Values(ref mean), weights > 0 ? 1 / weights : 0, Values(ref mean));
        return mean;
    }

    public readonly float Growth(int back) => growth[back];

    /// <summary>A week's level against the latest week's.</summary>
    public readonly float ToLatest(int back) => -TensorPrimitives.Sum(growth[..back]);

    /// <summary>Earlier years' mean growth in a past week.</summary>
    public readonly float UsualGrowth(int back) => usualGrowth[back];

    /// <summary>Earlier years' mean change from this week to some weeks ahead.</summary>
    public readonly float UsualChange(int lead) => usualChange[lead - 1];

    /// <summary>Every signal is a float, so they pool as one vector.</summary>
    private static Span<float> Values(ref PlaceSignals signals) =>
        MemoryMarshal.Cast<PlaceSignals, float>(new Span<PlaceSignals>(ref signals));

    public static float RoughnessOf(LogHistory history)
    {
        const float Usual = 0.15f;
        const float WeeklyDiscount = 0.93f;

        // One change of reporting is not noise, so no week counts for more than this many times the mean so far.
        const float MostTimesMean = 3;
        float sum = Usual;
        float weights = 1;
        for (int back = Math.Min(Year / 2, history.Length - 2) - 1; back >= 0; back--)
        {
            float distance = Math.Abs(history.Growth(back) - history.Growth(back + 1)) / 2;
            sum = (WeeklyDiscount * sum) + Math.Min(distance, MostTimesMean * sum / weights);
            weights = (WeeklyDiscount * weights) + 1;
        }

        return sum / weights;
    }
}
