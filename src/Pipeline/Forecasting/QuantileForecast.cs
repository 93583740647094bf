namespace FudanCcdc.Pipeline.Forecasting;

internal static class TargetNames
{
    public const string Day = "day inc case";
    public const string Cumulative = "cum case";
    public const string Week = "wk inc case";
    public const string Month = "month inc case";

    /// <summary>The targets of <c>forecast</c>, all of which follow from one table of cases.</summary>
    public static IReadOnlyList<string> All { get; } = [Day, Week, Month, Cumulative];

    /// <summary>The target that counts a period's new cases.</summary>
    public static string Of(Period period) =>
        period.Kind switch
        {
            PeriodKind.Day => Day,
            PeriodKind.Week => Week,
            _ => Month,
        };

    public static Period PeriodOf(string target, DateOnly end) =>
        target switch
        {
            Week => Period.WeekEndingOn(end),
            Month => Period.Month,
            _ => Period.Day,
        };
}

/// <summary>What one forecast is about.</summary>
internal readonly record struct Unit(
    DateOnly ReferenceDate,
    string Location,
    string Target,
    int Horizon,
    DateOnly EndDate
);

/// <summary>One unit's values at the 23 levels.</summary>
internal sealed record QuantileForecast(Unit Unit, double[] Values)
{
    public double Median => Values[Quantiles.Median];
}
