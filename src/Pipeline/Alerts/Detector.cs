using MathNet.Numerics.Distributions;

namespace FudanCcdc.Pipeline.Alerts;

/// <summary>One period of one series, set against its own past. Values are in the file's unit.</summary>
/// <param name="Location">The series.</param>
/// <param name="Date">The period's last day.</param>
/// <param name="Observed">What has been reported of it.</param>
/// <param name="Expected">What should have been by now, with no outbreak.</param>
/// <param name="Upper">The most that raises no alarm.</param>
/// <param name="Chance">That of so many with no outbreak.</param>
/// <param name="IsAlarm">Whether that is under the limit.</param>
internal sealed record Judgement(
    string Location,
    DateOnly Date,
    double Observed,
    double Expected,
    double Upper,
    double Chance,
    bool IsAlarm
)
{
    public double Excess => Math.Max(0, Observed - Expected);
}

/// <summary>
/// The one test of whether a count is unusual. An outbreak seldom fits into one period, so a period's deviate is
/// judged together with any excess in the one before it.
/// </summary>
/// <param name="Limit">The share of quiet periods that may raise an alarm.</param>
/// <param name="Calendar">The days off.</param>
internal sealed record Detector(double Limit, HolidayCalendar Calendar)
{
    public const double UsualLimit = 0.005;

    /// <summary>What the period before counts in a steady series. In one that swings, the baseline has followed it already.</summary>
    private const double WeightOfBefore = 0.9;

    /// <summary>Its deviate counts from 0 up to this.</summary>
    private const double LargestBefore = 3;

    /// <summary>Nor does it count for more than so many times the period's own, so that a usual count is never an alarm.</summary>
    private const double MostTimesOwn = 2;

    /// <summary>A chance is averaged over so many deviates of the period before. Half of them count as 0.</summary>
    private const int Strata = 30;

    /// <summary>The upper limit of a rate or a share is found to this part of itself.</summary>
    private const double Precision = 1e-6;

    private static readonly double[] Befores =
    [
        .. Enumerable.Range(Strata / 2, Strata / 2).Select(rank => Counted(Normal.InvCDF(0, 1, (rank + 0.5) / Strata))),
    ];

    /// <summary>Each reported period from a day on, but for the series' first few.</summary>
    /// <param name="nowcast">The counts, and how complete the newest are.</param>
    /// <param name="period">The counts' own, or a week for daily ones.</param>
    /// <param name="since">The period that holds this day is the first.</param>
    public Judgement[] Judge(LocationNowcast nowcast, Period period, DateOnly since)
    {
        History history = nowcast.Reported;
        (CaseSeries series, double[] sharesIn) = InPeriods(nowcast, period);
        Expectation?[] expected = Baseline.Of(series, Calendar, sharesIn);
        bool areWhole = history.Scale.Measure == Measure.Count;
        return [.. Enumerable.Range(0, series.Length).Skip(series.IndexOf(since)).Where(IsJudged).Select(Judged)];

        bool IsJudged(int index) => index >= 0 && expected[index] is not null && series.Counts.Span[index] >= 0;

        Judgement Judged(int index)
        {
            Expectation law = expected[index]!.Value;
            double before = IsJudged(index - 1)
                ? Counted(expected[index - 1]!.Value.SurpriseOf(series.Counts.Span[index - 1]))
                : 0;
            double count = series.Counts.Span[index];
            double chance = ChanceOf(count);
            double upper = Upper(ChanceOf, law.Mean, areWhole);
            return new Judgement(
                history.Location,
                series.DateAt(index),
                Output(count),
                Output(law.Mean),
                Output(upper),
                chance,
                chance < Limit && count > upper
            );

            double ChanceOf(double cases)
            {
                // Where nearly every period is a zero, the one before tells nothing.
                double weight = WeightOfBefore * Math.Pow(1 - law.ShareOfMean, 2) * Math.Min(1, law.Mean);
                double deviate = law.SurpriseOf(cases);
                double score = deviate + (weight * Math.Clamp(MostTimesOwn * deviate, 0, before));
                double afterExcess = Befores.Average(other => Normal.CDF(0, 1, (weight * other) - score));
                return (Normal.CDF(0, 1, -score) + afterExcess) / 2;
            }
        }

        double Output(double count) =>
            FittingScale.Rounded(history.InFileUnits(count, series.Period), history.Scale.Measure, countDecimals: 3);
    }

    private static double Counted(double deviate) => Math.Clamp(deviate, 0, LargestBefore);

    /// <summary>A report that covers a gap is shared over it. A week of days has the mean share of its days.</summary>
    private static (CaseSeries Series, double[] SharesIn) InPeriods(LocationNowcast nowcast, Period period)
    {
        const double LeastShare = 0.01;
        CaseSeries own = nowcast.Reported.Series;
        own = own with { Counts = own.SpreadAfterOpening() };
        Dictionary<DateOnly, double> shares = nowcast.Periods.ToDictionary(
            late => late.Date,
            late => Math.Max(LeastShare, late.ShareIn)
        );
        if (!own.Period.IsDay || period.IsDay)
        {
            return (
                own,
                Array.ConvertAll(own.Period.Ends(own.Start, own.Length), end => shares.GetValueOrDefault(end, 1))
            );
        }

        var totals = new PeriodTotals(own);
        DateOnly[] ends = period.Ends(own.Start, Math.Max(0, period.Between(own.Start, own.End.AddDays(1))));
        var weeks = new CaseSeries(
            own.Location,
            period.EndOf(own.Start),
            Array.ConvertAll(ends, end => totals.In(period, end)),
            CountKind.Weekly
        )
        {
            Period = period,
        };
        return (
            weeks,
            Array.ConvertAll(ends, end =>
                Period.Day.Ends(period.StartOf(end), Period.DaysInWeek).Average(day => shares.GetValueOrDefault(day, 1))
            )
        );
    }

    /// <summary>By bisection, since the chance falls as the count rises. No count up to the mean is an alarm.</summary>
    private double Upper(Func<double, double> chanceOf, double mean, bool areWhole)
    {
        double quiet = areWhole ? Math.Floor(mean) : mean;
        double alarming = (2 * quiet) + 1;
        while (chanceOf(alarming) >= Limit)
        {
            (quiet, alarming) = (alarming, 2 * alarming);
        }

        while (alarming - quiet > (areWhole ? 1 : Precision * alarming))
        {
            double middle = areWhole ? Math.Floor((quiet + alarming) / 2) : (quiet + alarming) / 2;
            (quiet, alarming) = chanceOf(middle) < Limit ? (quiet, middle) : (middle, alarming);
        }

        return quiet;
    }
}
