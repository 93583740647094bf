namespace FudanCcdc.Pipeline.Data;

/// <summary>What a sum holds.</summary>
/// <param name="Name">That of the sum.</param>
/// <param name="Places">Its locations, by their places in the table. There is at least one.</param>
/// <param name="LeftOut">A flag for each kind of location that it lacks.</param>
internal sealed record SumParts(string Name, int[] Places, string[] LeftOut);

/// <summary>The margin that is added to a table with no total: the past of some locations' sum, as known on a date.</summary>
internal sealed class AddedSum
{
    /// <summary>Places often begin a few reports apart, which costs the sum little.</summary>
    private const int MostPeriodsLost = 8;

    private readonly CaseTable data;

    /// <param name="data">The table.</param>
    /// <param name="rows">All its locations on the date.</param>
    /// <param name="parts">Those to add up.</param>
    public AddedSum(CaseTable data, Nowcast rows, SumParts parts)
    {
        this.data = data;
        Name = parts.Name;
        Parts = parts.Places;
        DateOnly date = rows.Reported.ReferenceDate;

        // A given delay holds for the sum as for its parts, so the sum is then corrected once, as a whole.
        SummedSeries reported = AddedUp(place => rows.Reported.Histories[place].Series);
        SummedSeries estimated = data.ReportDelay is null
            ? AddedUp(place => rows.Corrected.Histories[place].Series)
            : reported;
        var alone = new CaseTable(data.Source, "", [new CaseFeed(estimated.Series)], "")
        {
            ReportDelay = data.ReportDelay,
            Calendar = data.Calendar.OfSum(PartNames),
            GenerationDays = data.GenerationDays,
        };
        Nowcast own = Nowcast.Of(alone, date);
        OfEstimates = own.Places[0];

        History published = History.KnownOn(new CaseFeed(reported.Series), date).AsCounts();
        Nowcast = published.LastDay == OfEstimates.Reported.LastDay ? own.BesideReports(published) : own;
        IsCutShort = StartIfCut(estimated.Series) is not null;
        Flags = [.. FlagsOf(estimated), .. parts.LeftOut];
    }

    public string Name { get; }

    /// <summary>By their places in the table.</summary>
    public int[] Parts { get; }

    public IEnumerable<string> PartNames => Parts.Select(place => data.AllFeeds[place].Location);

    /// <summary>It alone: what its parts reported, and what they are expected to become.</summary>
    public Nowcast Nowcast { get; }

    /// <summary>The same with its parts' estimates for reports. R is fitted to this, as it has no vintages of its own.</summary>
    public LocationNowcast OfEstimates { get; }

    /// <summary>Whether much of its parts' past lies before it.</summary>
    public bool IsCutShort { get; }

    /// <summary>What it lacks, for status.csv.</summary>
    public string[] Flags { get; }

    /// <summary>The sum as last revised, with any dates after the reference date.</summary>
    public CaseFeed Outcome() => new(AddedUp(place => data.AllFeeds[place].Latest).Series);

    /// <summary>The sum's first date, if much of its parts' past lies before it.</summary>
    private static DateOnly? StartIfCut(CaseSeries sum)
    {
        int lost = sum.Counts.Span.IndexOfAnyExcept(double.NaN);
        return lost > MostPeriodsLost * sum.Period.InWeekOrMonth ? sum.DateAt(lost) : null;
    }

    private static IEnumerable<string> FlagsOf(SummedSeries sum)
    {
        CaseSeries series = sum.Series;
        if (series.End < sum.Newest)
        {
            yield return $"stale: the sum ends on {series.End.Iso()}, since a fifth or more of it is unknown after that";
        }

        if (StartIfCut(series) is DateOnly start)
        {
            yield return $"short history: the sum begins on {start.Iso()}, since a fifth or more of it was not reported before";
        }

        if (sum.Absent > 0)
        {
            yield return $"fallback: the latest report of {sum.Absent.Of("location")} is missing, and was made up for by its usual share";
        }
    }

    private SummedSeries AddedUp(Func<int, CaseSeries> series)
    {
        var sum = SummedSeries.Of(Name, Parts.Select(series), data.Period);
        return sum with { Series = sum.Series with { Measure = data.Feeds[0].Measure } };
    }
}
