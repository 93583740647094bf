namespace FudanCcdc.Pipeline.Data;

/// <summary>Every location's history on one reference date.</summary>
internal sealed class Panel(DateOnly referenceDate, IReadOnlyList<History> histories)
{
    private int? total;

    public DateOnly ReferenceDate => referenceDate;

    public IReadOnlyList<History> Histories => histories;

    public Surroundings Surroundings { get; private init; } = Surroundings.Plain;

    /// <summary>Each history by week or month, on the log scale.</summary>
    public LogHistory[] Logs => field ??= Cores.Map(histories, LogHistory.Of);

    /// <summary>The index of the location that the others add up to; −1 if there is none.</summary>
    public int Total =>
        total ??= histories.All(history => history.Scale.Measure.AddsUpOverPlaces()) ? TotalLocation.Find(Logs) : -1;

    public static Panel KnownOn(IReadOnlyList<CaseFeed> feeds, DateOnly referenceDate) =>
        new(referenceDate, [.. feeds.Select(feed => History.KnownOn(feed, referenceDate))]);

    public Panel AsCounts() => Map(history => history.AsCounts());

    public Panel ByDay() => Map(history => history.ByDay());

    public Panel Map(Func<History, History> change) => With([.. histories.Select(change)]);

    /// <summary>The same locations with other histories.</summary>
    public Panel With(IReadOnlyList<History> others) => new(referenceDate, others) { Surroundings = Surroundings };

    /// <summary>Some of its locations, with their signals.</summary>
    public Panel Only(int[] places)
    {
        IEnumerable<KnownSignal> signals = Surroundings.Signals.Select(signal =>
            signal with
            {
                SeriesOfPlace = Array.ConvertAll(places, place => signal.SeriesOfPlace[place]),
            }
        );
        return new Panel(referenceDate, Array.ConvertAll(places, place => histories[place]))
        {
            Surroundings = Surroundings with { Signals = [.. signals] },
        };
    }

    public Panel With(Surroundings surroundings) => new(referenceDate, histories) { Surroundings = surroundings };
}
