namespace FudanCcdc.Pipeline.Data;

/// <summary>A sum of values and the sum of their weights, whose ratio can be shrunk towards a prior.</summary>
internal readonly record struct Evidence(double Top, double Bottom)
{
    public static Evidence operator +(Evidence one, Evidence other) =>
        new(one.Top + other.Top, one.Bottom + other.Bottom);

    public static Evidence operator *(double weight, Evidence one) => new(weight * one.Top, weight * one.Bottom);

    public static Evidence Sum<T>(IEnumerable<T> items, Func<T, Evidence> of) =>
        items.Aggregate(default(Evidence), (sum, item) => sum + of(item));

    public double Towards(double prior, double priorWeight) => (Top + (prior * priorWeight)) / (Bottom + priorWeight);
}
