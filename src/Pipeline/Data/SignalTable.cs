namespace FudanCcdc.Pipeline.Data;

/// <summary>Another measure of a table's places, in any unit and with its own vintages.</summary>
/// <param name="Name">For the report.</param>
/// <param name="Table">Its values.</param>
internal sealed record SignalTable(string Name, CaseTable Table)
{
    /// <summary>For each of some locations, the index of its feed; −1 where there is none.</summary>
    public int[] FeedsOf(IEnumerable<string> locations)
    {
        Dictionary<string, int> exact = Table
            .AllFeeds.Index()
            .ToDictionary(feed => feed.Item.Location, feed => feed.Index);
        ILookup<string, int> plain = exact.ToLookup(feed => PlainSpelling.Of(feed.Key), feed => feed.Value);
        return
        [
            .. locations.Select(name =>
                exact.GetValueOrDefault(name, plain[PlainSpelling.Of(name)].ToArray() is [int only] ? only : -1)
            ),
        ];
    }
}
