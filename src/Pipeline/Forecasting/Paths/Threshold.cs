namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>A value to stay under, which may change with the date.</summary>
/// <param name="Steps">Ascending. Each holds from the period with its day until the next.</param>
internal sealed record Threshold((DateOnly From, double Value)[] Steps)
{
    public static Threshold Of(double value) => new([(DateOnly.MinValue, value)]);

    /// <summary>NaN before its first date.</summary>
    public double On(DateOnly periodEnd) =>
        Steps.LastOrDefault(step => step.From <= periodEnd, (default, double.NaN)).Value;
}
