using FudanCcdc.Mechanistic.Fitting;
using FudanCcdc.Pipeline.Scenarios;

namespace FudanCcdc.Pipeline.Fits;

/// <summary>A history as the mechanistic fits take it: as reported, except that nothing is negative.</summary>
/// <param name="Location">The location's name.</param>
/// <param name="Start">The first day.</param>
/// <param name="Counts">New cases each day, with each report shared over its days; NaN where unknown.</param>
/// <param name="CasesBefore">The cumulative count on the eve of the first day.</param>
/// <param name="Observed">Cumulative counts as reported; NaN on a day without a report.</param>
internal sealed record FitData(string Location, DateOnly Start, double[] Counts, double CasesBefore, double[] Observed)
{
    /// <summary>What is drawn and tabulated. The models step by days, but are fitted to whole reports.</summary>
    public Period Period { get; private init; } = Period.Day;

    public int Length => Counts.Length;

    public DateOnly End => Start.AddDays(Length - 1);

    /// <summary>Only the first day's total is known, and <see cref="CasesBefore"/> includes that day.</summary>
    public bool OpensWithTotal => double.IsNaN(Counts[0]) && !double.IsNaN(Observed[0]);

    public CaseCurve Curve => new(Counts, CasesBefore) { InLaterReport = InLaterReport };

    /// <summary>For each day, whether its count is only a share of a later report.</summary>
    public bool[] InLaterReport =>
        [.. Counts.Zip(Observed, (count, total) => !double.IsNaN(count) && double.IsNaN(total))];

    /// <summary>The days on which a period ends.</summary>
    public IEnumerable<int> PeriodEnds => Enumerable.Range(0, Length).Where(EndsPeriod);

    public static FitData Of(History history)
    {
        CaseSeries own = history.Series.Rhythm.IsWeek ? history.Series.ByWeek() : history.Series;
        if (own.Period.IsMonth)
        {
            throw new InputException(
                "the models need daily or weekly counts, since a month spans several generations of cases."
            );
        }

        // A run that began before the first report would have to leave out cases that nothing measures.
        int firstKnown = Math.Max(0, own.Counts.Span.IndexOfAnyExcept(double.NaN));
        if (own.Kind != CountKind.Cumulative)
        {
            own = own with { Start = own.DateAt(firstKnown), Counts = own.Counts[firstKnown..] };
        }

        CaseSeries series = own.ByDay();
        double[] counts = series.SpreadAfterOpening();
        bool lostOpening = series.OpensWithTotal && counts is [double.NaN, ..];
        double before = lostOpening ? series.Counts.Span[0] : series.CasesBefore;
        Repairs.AbsorbNegatives(counts);
        double[] observed = series.Cumulative();
        for (int day = 0; day < observed.Length; day++)
        {
            if (double.IsNaN(series.Counts.Span[day]))
            {
                observed[day] = double.NaN;
            }
        }

        return new FitData(series.Location, series.Start, counts, before, observed) { Period = own.Period };
    }

    public bool EndsPeriod(int day) => Period.EndOf(Start.AddDays(day)) == Start.AddDays(day);

    /// <summary>Values from the first day on, summed over each whole period and put on its last day.</summary>
    public double[] ByPeriod(IEnumerable<double> daily)
    {
        double[] days = [.. daily];
        int length = Period.UsualDays;
        return
        [
            .. days.Select(
                (_, day) =>
                    EndsPeriod(day) && day + 1 >= length ? days[(day + 1 - length)..(day + 1)].Sum() : double.NaN
            ),
        ];
    }

    /// <summary>A run's cumulative curve, which like <see cref="Observed"/> leaves out the unknown days.</summary>
    public double[] Fitted(Trajectory run)
    {
        var fitted = new double[run.Cumulative.Length];
        double skipped = 0;
        for (int day = 0; day < fitted.Length; day++)
        {
            if (IsUnknown(day))
            {
                skipped += run.NewCases[day];
            }

            fitted[day] = run.Cumulative[day] - skipped;
        }

        return fitted;
    }

    /// <summary>Fitted minus observed cumulative counts; NaN on a day without a report.</summary>
    public double[] Errors(Trajectory run) => [.. Fitted(run).Zip(Observed, (fitted, observed) => fitted - observed)];

    /// <summary>The ℓ² distance from the observed cumulative counts.</summary>
    public double Misfit(Trajectory run)
    {
        IEnumerable<double> errors = Errors(run).Where((_, day) => !double.IsNaN(Observed[day]));
        return Math.Sqrt(errors.Sum(error => Math.Pow(error, 2)));
    }

    private bool IsUnknown(int day) => day < Length && double.IsNaN(Counts[day]) && double.IsNaN(Observed[day]);
}
