namespace FudanCcdc.Pipeline.Data;

/// <summary>The labels that name a series: its keys, or its areas from the widest down to itself.</summary>
internal sealed class PlacePath(string[] labels)
{
    public string[] Labels { get; } = labels;

    public string Name { get; } = Hierarchy.NameOf(labels);

    /// <summary>The names of the areas that it lies in, widest first.</summary>
    public IEnumerable<string> Areas =>
        Enumerable.Range(1, Math.Max(0, Labels.Length - 1)).Select(depth => Hierarchy.NameOf(Labels[..depth]));

    /// <summary>From a file that has one column for a whole place, such as "Canada/Ontario" in an archive.</summary>
    public static PlacePath InOneCell(string text) => new(text.Split('/'));

    public bool IsWithin(string area) => Name == area || Areas.Contains(area);
}
