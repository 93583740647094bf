namespace FudanCcdc.Pipeline.Hubs;

/// <summary>Finds a target's companion signals among the hub's other targets.</summary>
internal static class HubSignals
{
    private const int Most = 3;

    /// <summary>
    /// Other series of the same disease, or of any where the target names none, as known when the round was due.
    /// </summary>
    public static SignalTable[] For(
        HubTarget target,
        Dictionary<string, string> stratum,
        HubRound round,
        HubObservations data
    )
    {
        IEnumerable<HubTarget> others = data.Targets.Where(other =>
            other.Name != target.Name
            && other is { HasSeries: true, IsCumulative: false, StepDays: not null, Horizons.Length: > 0 }
            && (IsMonthly(target) || !IsMonthly(other))
            && NameMatch.MayBeOneDisease(other.Description, target.Description)
        );
        return
        [
            .. others
                .DistinctBy(other => other.Name)
                .OrderByDescending(other => NameMatch.Fit(other.Description, target.Description))
                .Select(Known)
                .OfType<SignalTable>()
                .Take(Most),
        ];

        // A monthly signal says nothing of single weeks.
        static bool IsMonthly(HubTarget own) => own.StepDays == Period.Month.UsualDays;

        SignalTable? Known(HubTarget other)
        {
            try
            {
                KnownSeries known = data.KnownFor(round, other, stratum);
                CaseTable table = known.Series.ToCases(known.Measure, known.Rule.Dates.Period, data.Reading);
                return table.Feeds.Count > 0 ? new SignalTable(other.Name, table) : null;
            }
            catch (InputException)
            {
                // A target without usable data is no signal. If it is asked for, its own answer says why.
                return null;
            }
        }
    }
}
