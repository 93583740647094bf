using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Evaluation;

/// <summary>What happened, as last revised and not repaired.</summary>
internal sealed class Truth(IEnumerable<CaseFeed> feeds)
{
    private readonly Dictionary<string, (Lazy<PeriodTotals> Totals, Measure Measure)> locations = feeds.ToDictionary(
        feed => feed.Location,
        feed => (new Lazy<PeriodTotals>(() => new PeriodTotals(feed.Latest)), feed.Measure)
    );

    public double Of(Unit unit) => Of(unit.Location, unit.Target, unit.EndDate);

    /// <summary>NaN if a part of the period is unknown or its total is negative: such a unit is not scored.</summary>
    public double Of(string location, string target, DateOnly end)
    {
        if (
            !locations.TryGetValue(location, out (Lazy<PeriodTotals> Totals, Measure Measure) known)
            || end == ScoreUnits.NoDate
        )
        {
            return double.NaN;
        }

        double value =
            target == TargetNames.Cumulative
                ? known.Totals.Value.UpTo(end)
                : Math.Round(
                    known.Totals.Value.In(TargetNames.PeriodOf(target, end), end),
                    known.Measure == Measure.Count ? 6 : 12
                );
        return value >= 0 ? value : double.NaN;
    }
}
