namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Gives each series the labels that name its location.</summary>
internal static class PlaceNames
{
    public const string Unassigned = "(unassigned)";

    /// <summary><paramref name="defaultName"/> is for a table that names no place.</summary>
    public static PlacePath[] Of(Strands strands, Naming naming, string defaultName)
    {
        if (naming.KeyTotals is not null)
        {
            return KeyedRows.Of(strands, naming);
        }

        PlacePath[] paths = AsLabelled(strands, naming);
        var nameless = new PlacePath([paths.All(path => path.Name == "") ? defaultName : Unassigned]);
        return Array.ConvertAll(paths, path => path.Name == "" ? nameless
            : naming.Unassigned.Contains(path.Name) ? new PlacePath([.. path.Labels, Unassigned])
            : path);
    }

    /// <summary>A code is shown only where two places share a name.</summary>
    public static PlacePath[] AsLabelled(Strands strands, Naming naming)
    {
        PlacePath[] full = PathsIn(naming.Labels);
        PlacePath[] brief = naming.Labels.Except(naming.Codes).Any()
            ? PathsIn(naming.Labels.Except(naming.Codes))
            : full;
        ILookup<string, string> placesCalled = brief
            .Zip(full, (one, other) => (Brief: one.Name, Full: other.Name))
            .Distinct()
            .ToLookup(names => names.Brief, names => names.Full);
        return [.. brief.Select((path, i) => placesCalled[path.Name].Count() > 1 ? full[i] : path)];

        PlacePath[] PathsIn(IEnumerable<string> headers)
        {
            int[] labels = [.. headers.Select(header => strands.LabelCalled(header))];
            return Array.ConvertAll(strands.All, strand =>
                labels is [int only]
                    ? PlacePath.InOneCell(strand.Labels[only])
                    : new PlacePath([.. labels.Select(label => strand.Labels[label]).Where(text => text != "")])
            );
        }
    }
}
