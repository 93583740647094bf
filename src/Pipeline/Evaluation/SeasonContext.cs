using FudanCcdc.Mechanistic.Weekly;
using FudanCcdc.Pipeline.Features;

namespace FudanCcdc.Pipeline.Evaluation;

/// <summary>A location's weeks or months against its earlier years, and its weeks as the mechanism sees them.</summary>
/// <param name="Period">Weeks or months. Values are in the file's unit.</param>
/// <param name="LastDay">The last day of the last period.</param>
/// <param name="Years">This year and then earlier ones, each from <see cref="PeriodsBack"/> before this point.</param>
internal sealed record SeasonContext(Period Period, DateOnly LastDay, double[][] Years)
{
    private const int MostEarlierYears = 4;
    private const double ShareOfYearBack = 2.0 / 3;

    /// <summary>Between weeks with fewer cases, growth is mostly chance.</summary>
    private const double FewestCases = 10;

    /// <summary>Chains need this many known weeks.</summary>
    private const int FewestPeriods = 8;

    public int PeriodsBack => (int)(ShareOfYearBack * Period.PerYear);

    /// <summary>R in each of the last weeks, from two weeks' growth; empty for months.</summary>
    public double[] Transmission { get; init; } = [];

    /// <summary>The same from earlier years' mean growth; empty with no earlier year.</summary>
    public double[] UsualTransmission { get; init; } = [];

    /// <summary>Each chain's last weeks, oldest chain first; empty if the counts are too few to split.</summary>
    public double[][] Chains { get; init; } = [];

    /// <param name="history">As counts, and as the nowcast corrects them.</param>
    /// <param name="generationDays">The mean generation time.</param>
    public static SeasonContext? Of(History history, double generationDays)
    {
        var logs = LogHistory.Of(history);
        if (logs.Length < FewestPeriods)
        {
            return null;
        }

        var context = new SeasonContext(logs.Period, logs.LastDay, []);
        context = context with
        {
            Years =
            [
                .. Enumerable.Range(0, 1 + MostEarlierYears).Select(Year).TakeWhile(year => year.Any(double.IsFinite)),
            ],
        };
        if (logs.Period.IsMonth)
        {
            return context;
        }

        var earlier = new EarlierYears(logs);
        int[] shown = [.. Enumerable.Range(0, WeeklyChains.Weeks).Reverse()];
        double[] recent = logs.Filled(WeeklyChains.Weeks);
        WeeklyChain[] chains = recent.Max() < FewestCases ? [] : WeeklyChains.Fit(recent);
        return context with
        {
            Transmission = Array.ConvertAll(shown, back =>
                IsTelling(back) ? Reproduction(logs.Log(back) - logs.Log(back + 2)) : double.NaN
            ),
            UsualTransmission =
                earlier.Count == 0
                    ? []
                    : Array.ConvertAll(shown, back => Reproduction(earlier.Change(-back - 2, -back))),
            Chains = Array.ConvertAll(chains, chain =>
                Array.ConvertAll(chain.Totals[..WeeklyChains.Weeks], InFileUnits)
            ),
        };

        double[] Year(int yearsBack)
        {
            int shift = (int)Math.Round(yearsBack * logs.Period.PerYear);
            DateOnly[] ends = logs.Period.Ends(logs.EndOf(-context.PeriodsBack - shift), (int)logs.Period.PerYear);
            return Array.ConvertAll(ends, end => InFileUnits(logs.On(end)));
        }

        bool IsTelling(int back) =>
            logs.IsKnown(back)
            && logs.IsKnown(back + 2)
            && Math.Min(logs.Log(back), logs.Log(back + 2)) >= LogHistory.ToLog(FewestCases);

        double Reproduction(double twoWeeksGrowth) => Math.Exp(twoWeeksGrowth * generationDays / 14);

        double InFileUnits(double count) => history.InFileUnits(count, logs.Period);
    }
}
