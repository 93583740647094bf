namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>
/// Guesses again from what a table held on a reference date, so that no later row changes that date's forecast: whether
/// reports add up, and whether counts are running totals. Where the earlier rows leave it open, the whole table
/// decides.
/// </summary>
/// <param name="guess">The guess from the whole table.</param>
/// <param name="raw">Its series before they were tidied.</param>
/// <param name="options">What the user settled is not guessed.</param>
/// <param name="readWith">Reads the table with other options.</param>
internal sealed class DatedGuess(
    MeaningGuess guess,
    Strands raw,
    ReadOptions options,
    Func<ReadOptions, CaseTable> readWith
)
{
    private readonly Dictionary<DateOnly, Dictionary<string, CaseFeed>> byDate = [];
    private readonly Dictionary<Remedy, Dictionary<string, CaseFeed>> byFlag = [];

    /// <summary>Told once of each other way in which the table is read.</summary>
    public Action<string> Warn { get; set; } = _ => { };

    /// <summary>A location's feed as it would have been read on a date; null if that is as it is read now.</summary>
    public CaseFeed? FeedOn(string location, DateOnly date)
    {
        lock (byDate)
        {
            if (!byDate.TryGetValue(date, out Dictionary<string, CaseFeed>? feeds))
            {
                feeds = byDate[date] = FeedsOn(date);
            }

            return feeds.GetValueOrDefault(location);
        }
    }

    private Dictionary<string, CaseFeed> FeedsOn(DateOnly date)
    {
        if (DifferenceOn(date) is not (string then, string now, string flag))
        {
            return [];
        }

        var remedy = new Remedy(flag, then);
        if (!byFlag.TryGetValue(remedy, out Dictionary<string, CaseFeed>? feeds))
        {
            feeds = byFlag[remedy] = Read(remedy);
            if (feeds.Count > 0)
            {
                Warn(
                    $"the rows known on {date.Iso()} suggest {flag} {then}, and later ones {flag} {now}. "
                        + $"A forecast uses only what was known on its date, so give {flag} to settle it for all dates"
                );
            }
        }

        return feeds;
    }

    private Dictionary<string, CaseFeed> Read(Remedy remedy)
    {
        try
        {
            CaseTable table = readWith(Cures.With(options, remedy));
            table.DatedGuess?.Warn = Warn;
            return table.AllFeeds.ToDictionary(feed => feed.Location);
        }
        catch (InputException)
        {
            // A table that cannot be read in that way would have given no forecast to differ from.
            return [];
        }
    }

    private (string Then, string Now, string Flag)? DifferenceOn(DateOnly date)
    {
        Meaning whole = guess.Table;
        if (
            options.ReportsAddUp is null
            && raw.MayHoldAdditions
            && Vintages.AreAdditions(raw.KnownOn(date)) != whole.ReportsAddUp
        )
        {
            return whole.ReportsAddUp ? ("replace", "add", "--reports") : ("add", "replace", "--reports");
        }

        if (options.Counts is not null || whole.TotalsRestartEachYear)
        {
            return null;
        }

        CountKind now = whole.Usual.Period.Counts;
        Strands known = Repeats.Settled(guess.Strands.KnownOn(date), options.Repeated);
        CountKind then = CountKinds.ShownBy(known, guess.MeasureOn?.Invoke(date) ?? whole.Measure) ?? now;
        bool differs = (then == CountKind.Cumulative) != (now == CountKind.Cumulative);
        return differs ? (then.ToString().ToLowerInvariant(), now.ToString().ToLowerInvariant(), "--counts") : null;
    }
}
