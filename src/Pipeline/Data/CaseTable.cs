namespace FudanCcdc.Pipeline.Data;

/// <summary>A file as read.</summary>
/// <param name="Source">Its path, for messages.</param>
/// <param name="Sha256">The hash of its bytes.</param>
/// <param name="Feeds">The locations that the user asked for, or all of them.</param>
/// <param name="Reading">How it was read, in words.</param>
internal sealed record CaseTable(string Source, string Sha256, IReadOnlyList<CaseFeed> Feeds, string Reading)
{
    /// <summary>Every location in the file, asked for or not.</summary>
    public IReadOnlyList<CaseFeed> AllFeeds { get; init; } = Feeds;

    /// <summary>Gives the choices that it was read by; null unless it came from a user's table.</summary>
    public Func<ReadingData>? Choices { get; init; }

    /// <summary>Null unless its meaning was guessed.</summary>
    public DatedGuess? DatedGuess { get; init; }

    /// <summary>The headers of the columns that the user has divided it by, if any. Each feed's path has their values.</summary>
    public string[] KeyNames { get; init; } = [];

    /// <summary>How <see cref="AllFeeds"/> add up; null unless the user has said so.</summary>
    public Hierarchy? Hierarchy { get; init; }

    /// <summary>Its companion signals.</summary>
    public IReadOnlyList<SignalTable> Signals { get; init; } = [];

    /// <summary>How late its cases come in, if the user has said so.</summary>
    public ReportDelay? ReportDelay { get; init; }

    /// <summary>Its days off.</summary>
    public HolidayCalendar Calendar { get; init; } = HolidayCalendar.Usual;

    /// <summary>The mean generation time of its disease, if the user has named one.</summary>
    public double? GenerationDays { get; init; }

    /// <summary>What a user should check about its reading.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>A sentence for each column that was summed over on a guess.</summary>
    public IReadOnlyCollection<string> UnaskedSums { get; init; } = [];

    /// <summary>The first of its warnings that says that a flag contradicts the data; null if none does.</summary>
    public string? Contradiction { get; init; }

    /// <summary>The header of its numbers; empty if they have none.</summary>
    public string CountHeader { get; init; } = "";

    /// <summary>Populations by location, from the table's own column of them.</summary>
    public IReadOnlyDictionary<string, double> Populations { get; init; } = new Dictionary<string, double>();

    /// <summary>The day after the data end, or the date of the last revision if that is later.</summary>
    public DateOnly NextReferenceDate => Feeds.Where(feed => feed.Latest.Length > 0).Max(feed => feed.KnownBy);

    /// <summary>The period in which most of its locations report. Weeks end on the weekday of most reports.</summary>
    public Period Period =>
        MostAre(series => series.Period.IsMonth) ? Period.Month
        : MostAre(series => series.Rhythm.IsWeek) ? CommonestWeek()
        : Period.Day;

    /// <summary>The week whose last day has the most reports; of equals, the latest from Sunday to Saturday.</summary>
    public Period CommonestWeek()
    {
        var reports = new int[Period.DaysInWeek];
        foreach (CaseSeries series in AllFeeds.Select(feed => feed.Latest))
        {
            for (int index = 0; index < series.Length; index++)
            {
                reports[(int)series.DateAt(index).DayOfWeek] += double.IsNaN(series.Counts.Span[index]) ? 0 : 1;
            }
        }

        return Period.Week with
        {
            LastWeekday = (DayOfWeek)Array.LastIndexOf(reports, reports.Max()),
        };
    }

    /// <summary>Where each of <see cref="Feeds"/> stands among <see cref="AllFeeds"/>.</summary>
    public int[] ChosenIndices()
    {
        Dictionary<string, int> indices = AllFeeds.Index().ToDictionary(feed => feed.Item.Location, feed => feed.Index);
        return [.. Feeds.Select(feed => indices[feed.Location])];
    }

    public CaseFeed Find(string location)
    {
        string name = Blame(() => LocationNames.Find([.. AllFeeds.Select(feed => feed.Location)], location));
        return AllFeeds.First(feed => feed.Location == name);
    }

    /// <summary>Runs work on this table, and puts the file's name before any complaint about it.</summary>
    public T Blame<T>(Func<T> work) => SheetFile.Blame(Source, work);

    public JsonObject Describe() =>
        new()
        {
            ["source"] = Source,
            ["sha256"] = Sha256,
            ["read_as"] = Reading,
            ["locations"] = Feeds.Count,
        };

    private bool MostAre(Func<CaseSeries, bool> test) => 2 * AllFeeds.Count(feed => test(feed.Latest)) > AllFeeds.Count;
}
