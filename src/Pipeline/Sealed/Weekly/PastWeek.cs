namespace FudanCcdc.Pipeline.Sealed;

/// <summary>One place in one of a file's last weeks, and what followed as far as is known by now.</summary>
/// <param name="File">All places, cut at that week.</param>
/// <param name="Place">The place's index.</param>
/// <param name="Outcomes">The change in its log count at each of the next weeks; NaN where it is not known.</param>
internal sealed record PastWeek(CrossSection File, int Place, double[] Outcomes)
{
    private const int LeadsJudged = 4;

    /// <summary>The steps ahead whose outcome is known.</summary>
    public IEnumerable<int> Steps => Enumerable.Range(0, LeadsJudged).Where(step => !double.IsNaN(Outcomes[step]));

    public Trial TrialOf(int step, double[] forecast) => new(step, File.Places[Place].Latest, forecast, Outcomes[step]);

    /// <summary>
    /// Judges a sample of the places in each of the last weeks. A week with none to judge is left out.
    /// </summary>
    /// <param name="places">The whole histories.</param>
    /// <param name="weeks">How many weeks to go back.</param>
    /// <param name="cutAt">The cross-section of the week that ends on a day.</param>
    /// <param name="judge">Makes a forecast from one of them.</param>
    /// <param name="mostPlaces">The size of the sample.</param>
    public static T[][] Replay<T>(
        LogHistory[] places,
        int weeks,
        Func<DateOnly, CrossSection> cutAt,
        Func<PastWeek, IEnumerable<T>> judge,
        int mostPlaces = Trial.MostPlaces
    )
    {
        DateOnly last = LogHistory.LastDayOf(places);
        return [.. Cores.Map([.. Enumerable.Range(1, weeks)], Week).Where(judged => judged.Length > 0)];

        T[] Week(int weeksBack)
        {
            CrossSection file = cutAt(Period.Week.Shift(last, -weeksBack));
            int[] usable =
            [
                .. Enumerable
                    .Range(0, places.Length)
                    .Where(place => file.IsCurrent(place) && file.Places[place].Latest >= Trial.FewestCases),
            ];
            return
            [
                .. Trial
                    .Sample(usable, weeksBack, mostPlaces)
                    .SelectMany(place => judge(new PastWeek(file, place, Outcomes(file, place)))),
            ];
        }

        double[] Outcomes(CrossSection file, int place) =>
            [
                .. Enumerable
                    .Range(1, LeadsJudged)
                    .Select(lead => (double)places[place].ChangeAfter(file.Places[place], lead)),
            ];
    }
}
