using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Hubs;

/// <summary>The forecasts of one target's series, for every location that has data.</summary>
/// <param name="known">The series.</param>
/// <param name="outlook">Null if no location has one value for each date.</param>
/// <param name="locations">The hub's locations.</param>
/// <param name="asksForTotals">Whether the target is a running total.</param>
internal sealed class SeriesForecast(KnownSeries known, Outlook? outlook, HubLocations locations, bool asksForTotals)
{
    private readonly SamplePaths? paths = outlook is null ? null : SamplePaths.OfSamples(outlook, seed: 1);

    /// <summary>Throws <see cref="InputException"/> with the reason if the location has no forecast.</summary>
    public PlaceForecast At(string location)
    {
        if (!known.Series.ByLocation.ContainsKey(location))
        {
            throw new InputException("no data");
        }

        PlaceOutlook own = outlook?.Places.FirstOrDefault(place => place.Location == location)
            ?? throw new InputException("the data hold different values for one date");
        var place = new PlaceForecast(own, paths!, known.Rule.Dates, locations.PopulationOf(location))
        {
            AsksForTotals = asksForTotals,
        };
        if (own.Failure is string failure)
        {
            throw place.IsStale ? place.Stale() : new InputException(failure.TrimEnd('.'));
        }

        return place.IsStale && own.Period.IsWeek ? throw place.Stale() : place;
    }
}

/// <summary>One location's forecast in a hub's terms: by horizon, and at any level.</summary>
internal sealed record PlaceForecast(PlaceOutlook Outlook, SamplePaths Draws, HorizonDates Dates, double? Population)
{
    /// <summary>Weeks are not forecast from data that are older than this.</summary>
    private const int StaleDays = 56;

    /// <summary>The levels 0 and 1 have no finite quantile.</summary>
    private const double SmallestTail = 1e-4;

    /// <summary>Enough to fix the outer quantiles of a sum.</summary>
    private const int PathsOfATotal = 2000;

    /// <summary>Whether each period's value is the running total at its end.</summary>
    public bool AsksForTotals { get; init; }

    public DateOnly LastDay => Outlook.History.LastDay;

    public Measure Measure => Outlook.History.Scale.Measure;

    public bool IsStale => Dates.Zero.DaysAfter(LastDay) > StaleDays;

    public InputException Stale() => new($"the data end on {LastDay.Iso()}, too long ago");

    public bool Reaches(int horizon) => At(horizon) is not null;

    /// <summary>Null unless the period is within the model's reach, or is already past and known.</summary>
    public Distribution? At(int horizon)
    {
        if (AsksForTotals)
        {
            bool isKnown =
                Outlook.IndexOf(Dates.EndOf(horizon)) < Outlook.Ahead.Length
                && !double.IsNaN(Totals([Dates.EndOf(horizon)], 1)[0][0]);
            return isKnown
                ? Distribution.Of(Totals([Dates.EndOf(horizon)], PathsOfATotal).Select(path => path[0]))
                : null;
        }

        return Outlook.CountsOf(Dates.EndOf(horizon)) is double[] counts
            ? Distribution.Of(level => Quantile(counts, level))
            : null;

        double Quantile(double[] counts, double level)
        {
            double deviate = Quantiles.Deviate(Math.Clamp(level, SmallestTail, 1 - SmallestTail));
            return Bounded(Outlook.Output(Quantiles.CountAt(counts, deviate), Outlook.Period));
        }
    }

    /// <summary>By path and then period.</summary>
    public double[][] Paths(IEnumerable<DateOnly> periodEnds, int count) =>
        AsksForTotals
            ? Totals([.. periodEnds], count)
            : Array.ConvertAll(Draws.Of(Outlook, [.. periodEnds], count), path => Array.ConvertAll(path, Bounded));

    /// <summary>The same for a season's weeks, whose past may be revised or unreported.</summary>
    public double[][] Season(DateOnly[] weeks, int count) =>
        Array.ConvertAll(Draws.OfSeason(Outlook, weeks, count), path => Array.ConvertAll(path, Bounded));

    /// <summary>The last reported total plus each path's new cases. A past total is as reported.</summary>
    private double[][] Totals(DateOnly[] ends, int count)
    {
        var reported = new PeriodTotals(Outlook.History.AsRead);
        int periods = Math.Max(1, Outlook.IndexOf(ends.Max()) + 1);
        DateOnly[] ahead = Outlook.Period.Ends(Outlook.EndOf(0), periods);

        // The first week may hold days that the last total already has.
        double before = reported.UpTo(Outlook.Period.LastOverBy(LastDay));
        double least = reported.UpTo(LastDay);
        return Array.ConvertAll(Draws.Of(Outlook, ahead, count), path =>
            Array.ConvertAll(ends, end =>
                Outlook.IndexOf(end) is >= 0 and int index
                    ? Math.Max(least, before + path[..(index + 1)].Sum())
                    : reported.UpTo(end)
            )
        );
    }

    /// <summary>Far tails and long paths pass the outlook's bounds. One short keeps a rounded count under.</summary>
    private double Bounded(double value) =>
        Measure == Measure.Count && Population is > 1 and double people
            ? Math.Min(value, Math.Floor(people) - 1)
            : value;
}
