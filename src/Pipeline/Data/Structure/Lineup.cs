namespace FudanCcdc.Pipeline.Data;

/// <summary>The series of one forecast: a table's rows on a date, any sum that is added after them, and how they add up.</summary>
/// <param name="Rows">Every location of the table.</param>
/// <param name="Chosen">The places of the series that are asked for.</param>
/// <param name="Hierarchy">Null if none of them sums others.</param>
internal sealed record Lineup(Nowcast Rows, int[] Chosen, Hierarchy? Hierarchy)
{
    public AddedSum? Sum { get; private init; }

    /// <summary>The place that an added sum has.</summary>
    public int SumPlace => Rows.Places.Count;

    public int Count => SumPlace + (Sum is null ? 0 : 1);

    /// <summary>The series that the chosen ones rest on, with those.</summary>
    public HashSet<int> Needed => [.. Chosen, .. Hierarchy?.Cells ?? [], .. Hierarchy?.Margins ?? []];

    /// <summary>A table's chosen locations, and the margins that it declares.</summary>
    public static Lineup Of(CaseTable data, DateOnly referenceDate) =>
        new(Nowcast.Of(data, referenceDate), data.ChosenIndices(), data.Hierarchy);

    /// <summary>The same with a sum as its one margin. No row is then taken for a total.</summary>
    public Lineup With(AddedSum sum, bool isChosen) =>
        this with
        {
            Sum = sum,
            Chosen = isChosen ? [.. Chosen, SumPlace] : Chosen,
            Hierarchy = Hierarchy.OfSum(Rows.Reported, sum),
        };

    /// <summary>The same with any row that is the others' total as its margin, unless it has its own.</summary>
    public Lineup WithFoundTotal() => this with { Hierarchy = Hierarchy ?? Hierarchy.FoundIn(Rows.Reported) };

    /// <summary>The same without a lone total that is not asked for. It would move no other series' quantiles.</summary>
    public Lineup WithoutUnaskedTotal() =>
        Hierarchy?.LoneTotal is int total && !Chosen.Contains(total) ? this with { Hierarchy = null } : this;

    /// <summary>The sets of series that are forecast as one table, each with its series' places.</summary>
    public IEnumerable<(Nowcast Table, int[] Places)> Tables()
    {
        IEnumerable<int[]> ofRows = Hierarchy is { Kind: HierarchyKind.Declared }
            ? Hierarchy.Peers
            :
            [
                [.. Enumerable.Range(0, SumPlace)],
            ];
        var tables = ofRows.Select(peers => (Rows.Only(peers), peers));
        return Sum is null ? tables : tables.Append((Sum.Nowcast, [SumPlace]));
    }
}
