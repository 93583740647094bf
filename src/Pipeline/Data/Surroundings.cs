namespace FudanCcdc.Pipeline.Data;

/// <summary>A companion signal as it was known on a panel's reference date, after its own nowcast.</summary>
/// <param name="Name">For the report.</param>
/// <param name="Nowcasts">Each of its series, as reported and as corrected.</param>
/// <param name="SeriesOfPlace">For each of the panel's places, its index among them; −1 where it has none.</param>
internal sealed record KnownSignal(string Name, IReadOnlyList<LocationNowcast> Nowcasts, int[] SeriesOfPlace);

/// <summary>What is known on a reference date besides the counts.</summary>
/// <param name="Calendar">The days off.</param>
/// <param name="GenerationDays">The disease's mean generation time; null if none is named.</param>
/// <param name="Signals">Other measures of the same places.</param>
internal sealed record Surroundings(
    HolidayCalendar Calendar,
    double? GenerationDays,
    IReadOnlyList<KnownSignal> Signals
)
{
    public static Surroundings Plain { get; } = new(HolidayCalendar.Usual, GenerationDays: null, []);

    /// <param name="data">The table.</param>
    /// <param name="feeds">Those of its locations that the panel holds.</param>
    /// <param name="referenceDate">Signals are cut there.</param>
    public static Surroundings Of(CaseTable data, IReadOnlyList<CaseFeed> feeds, DateOnly referenceDate)
    {
        return new Surroundings(data.Calendar, data.GenerationDays, [.. data.Signals.Select(Known)]);

        KnownSignal Known(SignalTable signal)
        {
            Panel reported = Panel.KnownOn(signal.Table.AllFeeds, referenceDate).AsCounts();
            int[] seriesOfPlace = signal.FeedsOf(feeds.Select(feed => feed.Location));
            return new KnownSignal(signal.Name, Nowcast.Of(reported).Places, seriesOfPlace);
        }
    }
}
