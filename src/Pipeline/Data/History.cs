namespace FudanCcdc.Pipeline.Data;

/// <summary>
/// A series as it was known on a reference date. It can only be made by cutting, and holds nothing later.
/// Fits, features and training take this type, so they cannot see the future.
/// </summary>
internal sealed class History
{
    private Func<DateOnly, History>? knownOn;

    private History(CaseSeries series) => Series = series;

    public CaseSeries Series { get; }

    /// <summary>The same in the file's own unit and by its own dates, before <see cref="AsCounts"/>.</summary>
    public CaseSeries AsRead
    {
        get => field ?? Series;
        private init;
    }

    /// <summary>
    /// Every value published by the reference date, by date and then as-of date; none without vintages.
    /// </summary>
    public Report[] Vintages { get; private init; } = [];

    /// <summary>How far the last period's log count may still be from its final value, on average.</summary>
    public double RevisionError { get; private init; }

    /// <summary>What the nowcast added to the log of the last week or month, because it looked incomplete.</summary>
    public double TailLift { get; private init; }

    /// <summary>How its counts turn back into the file's own numbers.</summary>
    public FittingScale Scale { get; private init; } = FittingScale.Counts;

    public string Location => Series.Location;

    public Period Period => Series.Period;

    public int Length => Series.Length;

    /// <summary>The last day of the last period with a report.</summary>
    public DateOnly LastDay => Series.End;

    public static History KnownOn(CaseFeed feed, DateOnly referenceDate)
    {
        feed = feed.ReadOn(referenceDate);
        CaseSeries known = feed.AsOf(referenceDate).Until(referenceDate.AddDays(-1));
        known = known.Until(known.End.AddDays(-feed.IncompleteDays));
        DateOnly end = known.End;
        return new History(known)
        {
            knownOn = earlier => KnownOn(feed, earlier),
            Vintages = feed.Vintages.Filtered(report =>
                report.AsOf <= referenceDate && report.Date <= end && !feed.IsUnfinished(report)
            ),
        };
    }

    public History Until(DateOnly lastDay) => new(Series.Until(lastDay));

    public History LastDays(int days) => new(Series.From(LastDay.AddDays(1 - days)));

    /// <summary>The same history with other counts that were derived from its own.</summary>
    public History Rewrite(Func<CaseSeries, CaseSeries> change) => new(change(Series).Until(LastDay));

    /// <summary>The history as it was known on the day before a release.</summary>
    public History KnownBefore(DateOnly release) => knownOn!(release.AddDays(-1));

    /// <summary>The same history with sound counts in place of damaged ones.</summary>
    public History Mended(double[] counts) =>
        new(Series with { Counts = counts })
        {
            AsRead = AsRead,
            Scale = Scale,
            Vintages = Vintages,
        };

    /// <summary>The same history with other counts on the same days, and as much doubt about them.</summary>
    public History WithCounts(double[] counts) => Corrected(counts, RevisionError, TailLift);

    /// <summary>The same history with a nowcast's estimates in place of its newest counts.</summary>
    public History Corrected(double[] counts, double revisionError, double tailLift) =>
        new(Series with { Counts = counts })
        {
            RevisionError = revisionError,
            TailLift = tailLift,
            Scale = Scale,
        };

    /// <summary>
    /// The history as counts, whatever its numbers are, in the period of its newest reports. Models see only this form.
    /// </summary>
    public History AsCounts()
    {
        FittingScale scale = Series.Measure == Measure.Count ? Scale : FittingScale.Of(Series);
        CaseSeries counts = scale.ToCounts(Series);
        return new History(counts.Rhythm == Period ? counts : counts.ByWeek().Until(LastDay))
        {
            knownOn = knownOn is null ? null : earlier => knownOn(earlier).AsCounts(),
            AsRead = Series,
            Scale = scale,
            Vintages =
                Series.Measure == Measure.Count
                    ? Vintages
                    : Array.ConvertAll(Vintages, report => report with { Value = scale.ToCount(report.Value) }),
        };
    }

    /// <summary>For the daily network and the papers' fits. Days summed into weeks come back as they were.</summary>
    public History ByDay() =>
        Period.IsDay
            ? this
            : new History(AsRead.Period.IsDay ? Scale.ToCounts(AsRead) : Series.ByDay())
            {
                Scale = Scale,
                RevisionError = RevisionError,
            };

    /// <summary>A period's count as the file would give it. A week of daily shares or stocks is its mean day.</summary>
    public double InFileUnits(double count, Period period) =>
        Scale.FromCount(!Scale.AddsUpOverTime && Period.IsDay ? count / period.UsualDays : count);

    /// <summary>Null if it covers so many days.</summary>
    public string? Shortfall(int days) =>
        Series.Days < days
            ? $"the series is too short: it has {Series.Days} days before the reference date and needs {days}."
            : null;

    public void RequireDays(int days)
    {
        if (Shortfall(days) is string reason)
        {
            throw new InputException(reason);
        }
    }
}
