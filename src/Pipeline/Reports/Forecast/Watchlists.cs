using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using static FudanCcdc.Pipeline.Reports.ForecastWords;

namespace FudanCcdc.Pipeline.Reports;

/// <summary>A few locations that need a look, with the reason for each.</summary>
/// <param name="Title">What they have in common.</param>
/// <param name="Entries">The first few.</param>
/// <param name="Rest">How many more there are, or that there is none; empty otherwise.</param>
internal sealed record Watchlist(string Title, (string Name, string Reason)[] Entries, string Rest)
{
    public IEnumerable<string> Lines() =>
        [
            $"{Title}:{(Entries.Length == 0 ? " " + Rest : "")}",
            .. Entries.Select(entry => $"  {entry.Name}: {entry.Reason}"),
            .. Entries.Length > 0 && Rest != "" ? ["  " + Rest] : Array.Empty<string>(),
        ];
}

/// <summary>Picks the locations that a reader of many should look at first.</summary>
internal sealed class Watchlists(ForecastSummary run, LocationSummary subject)
{
    private const int MostEntries = 4;
    private const double EvenChance = 0.5;

    private readonly ForecastWords words = new(run);

    /// <summary>All but the total, largest first.</summary>
    private readonly LocationSummary[] places =
    [
        .. run
            .Locations.Where(location => run.Subject.Kind != SubjectKind.Total || location.Name != run.Subject.Row)
            .OrderByDescending(location => location.Picture?.Latest ?? 0),
    ];

    public Watchlist[] All() =>
        [Rising(), .. run.HasThresholds ? [OverThreshold()] : Array.Empty<Watchlist>(), InDoubt()];

    private static Watchlist Of(string title, LocationSummary[] found, Func<LocationSummary, string> reason) =>
        new(
            title,
            [.. found.Take(MostEntries).Select(place => (place.Name, reason(place)))],
            found.Length switch
            {
                0 => "None.",
                <= MostEntries => "",
                _ => $"And {((double)found.Length - MostEntries).Short()} more.",
            }
        );

    /// <summary>Nothing is graver than having no forecast.</summary>
    private static (int Rank, string Flag)? DoubtOf(LocationSummary place) =>
        place.Failure is null ? DataFlags.GravestDoubt(place.Flags) : (-1, $"no forecast: {place.Failure}");

    private Watchlist Rising()
    {
        IEnumerable<LocationSummary> rising = places.Where(IsRising).OrderByDescending(place => place.Picture!.Growth);
        return Of("Rising fastest", [.. rising], place =>
            $"{words.Trend(place.Picture!)} to {run.Label.Number(place.Picture!.Latest)}; "
            + $"chance of a further rise {place.Picture.ChanceOfRise.Percent()}"
        );
    }

    private bool IsRising(LocationSummary place)
    {
        if (place.Picture is not { HasRisen: true } picture || !(words.Change(picture) > NotableChange))
        {
            return false;
        }

        // A jump would crowd out the real rises, unless it is of many cases and the forecast believes it.
        string[] kinds = Array.ConvertAll(place.Flags, DataFlags.KindOf);
        bool isBelieved = picture.IsBusy && picture.ChanceOfRise >= EvenChance;
        return !kinds.Contains("stale") && (isBelieved || !kinds.Any(kind => kind is "jump" or "spike"));
    }

    private Watchlist OverThreshold()
    {
        IEnumerable<LocationSummary> over = places
            .Where(place => Passed(place) is not null)
            .OrderByDescending(place => Passed(place)!.ByPeriod);
        return Of("More likely than not to pass a threshold", [.. over], place =>
        {
            Exceedance passed = Passed(place)!;
            string limit = passed.IsChanging ? "the date's threshold" : passed.Threshold.Short();
            return $"{(run.HasBeds ? "beds " : "")}above {limit} by {passed.Unit.EndDate.Iso()}, with a chance of {Chance(passed.ByPeriod)}";
        });

        // The highest such threshold, at the end of the horizon.
        static Exceedance? Passed(LocationSummary place) =>
            place
                .Answers.Exceedances.Where(row => row.ByPeriod > EvenChance)
                .MaxBy(row => (row.IsChanging ? double.PositiveInfinity : row.Threshold, row.Unit.Horizon));
    }

    private Watchlist InDoubt()
    {
        IEnumerable<LocationSummary> doubted = run
            .Locations.UnionBy([subject], place => place.Name)
            .Where(place => DoubtOf(place) is not null)
            .OrderBy(place => place != subject)
            .ThenBy(place => DoubtOf(place)!.Value.Rank)
            .ThenByDescending(place => place.Picture?.Latest ?? 0);
        return Of("Data in doubt", [.. doubted], place => DoubtOf(place)!.Value.Flag);
    }
}
