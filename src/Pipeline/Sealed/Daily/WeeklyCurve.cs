using System.Numerics.Tensors;
using FudanCcdc.Pipeline.Features;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>The last weeks of a history as plain weekly totals, oldest first.</summary>
internal sealed class WeeklyCurve
{
    public const int Weeks = 40;

    /// <summary>Added to both sides of a ratio, so that a handful of cases shows little growth.</summary>
    private const double Offset = 10;

    private const int RecentDays = 4;

    /// <summary>Added to a shape's squared length, so that a flat curve is like no other.</summary>
    private const float FlatShape = 0.5f;

    /// <summary>Growth, bounded and scaled to about unit length.</summary>
    private readonly float[] shape = new float[Weeks];

    public WeeklyCurve(History history)
    {
        ReadOnlySpan<double> counts = history.Series.Counts.Span;
        Location = history.Location;

        // A week is known if the one before it is whole too.
        int known = Math.Clamp((counts.Length / 7) - 1, 0, Weeks);
        double previous = known == 0 ? 0 : Total(counts, daysBack: 7 * known, days: 7);
        double levelSum = 0;
        for (int week = Weeks - known; week < Weeks; week++)
        {
            double total = Total(counts, daysBack: 7 * (Weeks - 1 - week), days: 7);
            Growth[week] = BoundedGrowth(total, previous);
            Level[week] = Targets.LogRatio(total, 0, Offset);
            shape[week] = MathF.Tanh(2 * Growth[week]);
            Cases += total;
            levelSum += Level[week];
            previous = total;
        }

        Span<float> levels = Level.AsSpan(^known);
        TensorPrimitives.Subtract(levels, (float)(levelSum / Math.Max(1, known)), levels);
        TensorPrimitives.Divide(shape, MathF.Sqrt(FlatShape + TensorPrimitives.SumOfSquares<float>(shape)), shape);
        if (counts.Length >= RecentDays + 7)
        {
            RecentGrowth = BoundedGrowth(Total(counts, 0, RecentDays), Total(counts, 7, RecentDays));
        }
    }

    public string Location { get; }

    public double Cases { get; }

    /// <summary>The log of each week's total over the one before.</summary>
    public float[] Growth { get; } = new float[Weeks];

    /// <summary>The log of each week's total, less the mean of those logs.</summary>
    public float[] Level { get; } = new float[Weeks];

    /// <summary>The growth of the last four days over the same weekdays a week earlier.</summary>
    public float RecentGrowth { get; }

    /// <summary>From −1 to 1: how far this curve rose and fell as another had, some weeks earlier.</summary>
    public float LikenessTo(WeeklyCurve other, int weeksEarlier) =>
        TensorPrimitives.Dot<float>(shape.AsSpan(weeksEarlier), other.shape.AsSpan(..^weeksEarlier));

    private static float BoundedGrowth(double total, double previous) =>
        Math.Clamp(Targets.LogRatio(total, previous, Offset), -1, 1);

    private static double Total(ReadOnlySpan<double> counts, int daysBack, int days) =>
        Math.Max(0, Repairs.Total(counts[^(daysBack + days)..^daysBack]).Sum);
}
