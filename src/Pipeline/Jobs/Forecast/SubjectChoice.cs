using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>Chooses what stands for all of a run's locations on the report's first screen.</summary>
internal sealed class SubjectChoice
{
    /// <summary>Given as the total, it asks for the locations to be added up.</summary>
    public const string AddUp = "sum";

    /// <summary>A location that ends over this many weeks or months before the newest has stopped.</summary>
    private const int MostPeriodsLate = 4;

    private static readonly Vocabulary Wholes = new(
        "national nationwide nacional bundesweit world worldwide global 全国 全國 전국"
    );

    private readonly CaseTable data;
    private readonly Panel reported;

    /// <summary>Held here, since a table goes through all its locations to give it.</summary>
    private readonly Period period;

    /// <param name="data">All the locations that were asked for, whichever shard this is.</param>
    /// <param name="reported">Every location of the file.</param>
    /// <param name="horizon">A location that is too late to reach it counts as stopped.</param>
    public SubjectChoice(CaseTable data, Panel reported, Horizon horizon)
    {
        this.data = data;
        this.reported = reported;
        period = data.Period;

        int[] begun = Array.FindAll(data.ChosenIndices(), place => reported.Histories[place].Length > 0);
        DateOnly newest = begun
            .Select(place => reported.Histories[place].LastDay)
            .DefaultIfEmpty(reported.ReferenceDate)
            .Max();
        DateOnly oldest = period.AtLeastAWeek.Shift(newest, -MostPeriodsLate);
        Current =
        [
            .. begun
                .Where(place => reported.Histories[place].LastDay >= oldest)
                .Where(place => horizon.IsReachedFrom(reported.Histories[place].LastDay, reported.ReferenceDate))
                .OrderByDescending(SizeOf),
        ];
    }

    /// <summary>The chosen locations that still report, largest first.</summary>
    private int[] Current { get; }

    private int LastYear => period.AtLeastAWeek.InYear;

    private bool AreCounts => Current.All(place => reported.Histories[place].Scale.Measure.AddsUpOverPlaces());

    /// <summary>The subject that a user has named, if any. It refuses one that the run cannot have.</summary>
    public static Subject? Given(string? total, CaseTable data)
    {
        string[] names = [.. data.Feeds.Select(feed => feed.Location)];
        if (total is null || (total == AddUp && names.Length == 1))
        {
            return null;
        }

        if (total != AddUp || names.Contains(AddUp))
        {
            return new Subject(SubjectKind.Total, data.Blame(() => LocationNames.Find(names, total)));
        }

        if (data.Hierarchy is not null)
        {
            throw new InputException("--total sum would count the margins twice. Leave it out, or name one of them.");
        }

        return data.Feeds.All(feed => feed.Measure.AddsUpOverPlaces())
            ? new Subject(SubjectKind.Sum, Row: null)
            : throw new InputException(
                $"{data.Source}: rates and shares do not add up. Give --total the name of a location."
            );
    }

    public Subject Guess()
    {
        if (Current.Length <= 1)
        {
            return new Subject(SubjectKind.Lone, Current is [int only] ? NameOf(only) : null);
        }

        if (data.Hierarchy is { Margins.Length: > 0 } hierarchy)
        {
            int top = Current.MaxBy(place => hierarchy.Nodes[place].Cells.Length);
            return Row(
                hierarchy.Nodes[top].Cells.Length == hierarchy.Cells.Length ? SubjectKind.Total : SubjectKind.Largest,
                top
            );
        }

        if (Current.Contains(reported.Total))
        {
            return Row(SubjectKind.Total, reported.Total);
        }

        // A total of counts is the largest row. One of rates can be known only by its name.
        IEnumerable<int> candidates = AreCounts ? Current[..1] : Current;
        if (candidates.FirstOrDefault(IsNamedAsTotal, -1) is >= 0 and int named)
        {
            return Row(SubjectKind.Total, named);
        }

        if (!AreCounts)
        {
            return Row(SubjectKind.Typical, NearestToMean());
        }

        int[] widest = Widest();
        if (widest is [int whole])
        {
            return Row(SubjectKind.Total, whole);
        }

        // Places that add up to a total elsewhere in the file are known to be apart.
        bool addUp =
            reported.Total >= 0 || !Overlaps.AreShownBy(Array.ConvertAll(widest, place => reported.Logs[place]));
        return addUp ? new Subject(SubjectKind.Sum, Row: null) : Row(SubjectKind.Largest, widest[0]);
    }

    /// <summary>What a sum holds; null if nothing. If the user has asked for it, no row is taken to hold another.</summary>
    public SumParts? PartsOfSum(bool isAskedFor)
    {
        int[] apart = isAskedFor ? Current : Widest();

        // A week of a stock is the mean of its days, and not their sum.
        int[] parts = Array.FindAll(apart, place =>
            reported.Histories[place] is var row && (row.Scale.AddsUpOverTime || row.Period.Kind == period.Kind)
        );
        List<string> leftOut = [];
        if (Current.Length - apart.Length is > 0 and int held)
        {
            leftOut.Add($"left out: {held.Of("location")} that a wider area's row holds. --total sum adds them too");
        }

        if (apart.Length - parts.Length is > 0 and int unlike)
        {
            leftOut.Add(
                $"left out: the sum lacks {unlike.Of("location")} whose stock is not reported by {period.Name}"
            );
        }

        if (data.Feeds.Count - Current.Length is > 0 and int stopped)
        {
            leftOut.Add(
                $"left out: the sum holds no count, past or present, of {stopped.Of("location")} with no recent report"
            );
        }

        return parts.Length == 0 ? null : new SumParts($"Sum of {parts.Length.Of("location")}", parts, [.. leftOut]);
    }

    /// <summary>
    /// Those that still report, less any that the row of a wider area holds. It does if the places within it come to half
    /// of it: a mainland beside its small territories does not.
    /// </summary>
    private int[] Widest()
    {
        Dictionary<string, double> sizes = Current.ToDictionary(NameOf, SizeOf);
        HashSet<string> holding =
        [
            .. Current
                .SelectMany(AreasOf, (place, area) => (Area: area, Size: sizes[NameOf(place)]))
                .GroupBy(part => part.Area, part => part.Size)
                .Where(parts => sizes.TryGetValue(parts.Key, out double own) && 2 * parts.Sum() >= own)
                .Select(parts => parts.Key),
        ];
        return Array.FindAll(Current, place => !AreasOf(place).Any(holding.Contains));

        IEnumerable<string> AreasOf(int place) => data.AllFeeds[place].Path.Areas;
    }

    private double SizeOf(int place) => Repairs.Total(reported.Logs[place].Last(LastYear).Counts.Span).Sum;

    private Subject Row(SubjectKind kind, int place) => new(kind, NameOf(place));

    private string NameOf(int place) => reported.Histories[place].Location;

    private bool IsNamedAsTotal(int place) =>
        TotalRows.SaysTotal(NameOf(place)) || Wholes.Has(NameOf(place).ToLowerInvariant());

    /// <summary>In the last year, as a nation's rate would be.</summary>
    private int NearestToMean()
    {
        DateOnly[] ends = period.Ends(period.EndOf(reported.ReferenceDate, -period.InYear), period.InYear);
        double[] means = Array.ConvertAll(ends, end =>
            Current.Select(place => ValueOn(place, end)).Where(double.IsFinite).DefaultIfEmpty(0).Average()
        );
        return Current.MinBy(Distance);

        double ValueOn(int place, DateOnly end) => reported.Histories[place].AsRead.On(end);

        // A period without a report counts as far off as a zero.
        double Distance(int place) =>
            ends.Zip(means, (end, mean) => Math.Abs(double.MaxNumber(ValueOn(place, end), 0) - mean)).Sum();
    }
}
