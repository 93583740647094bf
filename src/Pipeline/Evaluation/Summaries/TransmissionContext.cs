using FudanCcdc.Mechanistic.Renewal;
using FudanCcdc.Mechanistic.Weekly;
using FudanCcdc.Pipeline.Features;

namespace FudanCcdc.Pipeline.Evaluation;

/// <summary>A location's last weeks as the mechanism sees them.</summary>
/// <param name="Period">Its weeks.</param>
/// <param name="LastDay">The last day of the last one.</param>
/// <param name="Weeks">Their values, in the file's unit.</param>
internal sealed record TransmissionContext(Period Period, DateOnly LastDay, double[] Weeks)
{
    /// <summary>Weeks with fewer cases are too few to split into chains.</summary>
    private const double FewestCases = 10;

    /// <summary>Chains need this many known weeks.</summary>
    private const int FewestPeriods = 8;

    /// <summary>R at the end of each of the last weeks, from earlier years' mean growth; empty with no earlier year.</summary>
    public double[] UsualTransmission { get; init; } = [];

    /// <summary>Each chain's last weeks, oldest chain first; empty if the counts are too few to split.</summary>
    public double[][] Chains { get; init; } = [];

    /// <summary>Null for months, of which the mechanism says nothing, and for too few weeks.</summary>
    /// <param name="history">As counts, and as the nowcast corrects them.</param>
    /// <param name="disease">The delays behind R.</param>
    public static TransmissionContext? Of(History history, NaturalHistory disease)
    {
        var logs = LogHistory.Of(history);
        if (logs.Period.IsMonth || logs.Length < FewestPeriods)
        {
            return null;
        }

        var earlier = new EarlierYears(logs);
        int[] shown = [.. Enumerable.Range(0, WeeklyChains.Weeks).Reverse()];
        double[] recent = logs.Filled(WeeklyChains.Weeks);
        WeeklyChain[] chains = recent.Max() < FewestCases ? [] : WeeklyChains.Fit(recent);
        double[] weeks = Array.ConvertAll(shown, back => InFileUnits(logs.On(logs.EndOf(-back))));
        return new TransmissionContext(logs.Period, logs.LastDay, weeks)
        {
            UsualTransmission = earlier.Count == 0 ? [] : Array.ConvertAll(shown, UsualReproduction),
            Chains = Array.ConvertAll(chains, chain =>
                Array.ConvertAll(chain.Totals[..WeeklyChains.Weeks], InFileUnits)
            ),
        };

        // Those infected at the end of a week are counted a delay later, between the two weeks that are compared.
        double UsualReproduction(int back)
        {
            int later =
                Math.Min((int)Math.Round(disease.Delay.Mean / Period.DaysInWeek), EarlierYears.UsualLeads - 2) - back;
            return disease.Generation.ReproductionAt(earlier.Change(later, later + 1) / Period.DaysInWeek);
        }

        double InFileUnits(double count) => history.InFileUnits(count, logs.Period);
    }
}
