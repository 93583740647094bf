namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Gives each series the name of its location.</summary>
internal static class PlaceNames
{
    public const string Unassigned = "(unassigned)";

    /// <summary><paramref name="defaultName"/> is for a table that names no place.</summary>
    public static string[] Of(Strands strands, Naming naming, string defaultName)
    {
        if (naming.KeyTotals is not null)
        {
            return Array.ConvertAll(KeyedRows.Of(strands, naming), Hierarchy.NameOf);
        }

        string[] names = Joined(strands, naming);
        bool isOnePlace = names.All(name => name == "");
        return Array.ConvertAll(names, name => name == "" ? (isOnePlace ? defaultName : Unassigned)
            : naming.Unassigned.Contains(name) ? $"{name}/{Unassigned}"
            : name);
    }

    /// <summary>A code is shown only where two places share a name.</summary>
    public static string[] Joined(Strands strands, Naming naming)
    {
        string[] full = Join(naming.Labels);
        string[] brief = naming.Labels.Except(naming.Codes).Any() ? Join(naming.Labels.Except(naming.Codes)) : full;
        ILookup<string, string> placesCalled = brief
            .Zip(full)
            .Distinct()
            .ToLookup(pair => pair.First, pair => pair.Second);
        return [.. brief.Select((name, i) => placesCalled[name].Count() > 1 ? full[i] : name)];

        string[] Join(IEnumerable<string> headers)
        {
            int[] labels = [.. headers.Select(header => strands.LabelCalled(header))];
            return Array.ConvertAll(strands.All, strand =>
                string.Join('/', labels.Select(label => strand.Labels[label]).Where(text => text != ""))
            );
        }
    }
}
