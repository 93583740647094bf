namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Decides which location each series belongs to.</summary>
internal sealed class Places(Strands strands, ReadOptions options, string defaultName)
{
    private const string Unassigned = "(unassigned)";

    /// <summary>A row under this share of its area's parts is too small to be the area itself.</summary>
    private const double LeastShareOfParts = 0.5;

    private readonly NamingLabels naming = new(strands, options);

    /// <summary>A location's name for each series.</summary>
    public string[] Names(List<string> notes)
    {
        if (options.LocationColumn is string given)
        {
            return NamesIn(LabelCalled(given), notes);
        }

        int[] labels = naming.Choose();
        string[] names = MarkUnassigned(JoinWithoutNeedlessCodes(labels));
        int?[] askedAreas = [.. options.Locations.Select(wanted => LabelOfOtherArea(wanted, names)).Distinct()];
        if (askedAreas is [int area])
        {
            return NamesIn(area, notes);
        }

        if (labels.Length > 0 && !HasColumnForEachLocation)
        {
            notes.Add($"locations in {strands.Names(labels)}");
        }

        return names;
    }

    /// <summary>Such a table has no header for its counts and a made-up one for its label, not worth a note.</summary>
    private bool HasColumnForEachLocation => strands.CountHeader + strands.LabelHeaders[0] == Strands.LocationHeader;

    private int LabelCalled(string given)
    {
        string[] headers = strands.LabelHeaders;
        int label = Array.FindIndex(headers, header => header.Equals(given, StringComparison.OrdinalIgnoreCase));
        if (label < 0)
        {
            throw new InputException(
                $"--location-column: no column is called '{given}'. {LocationNames.Suggest(headers, given)}"
            );
        }

        return label;
    }

    private string[] NamesIn(int label, List<string> notes)
    {
        notes.Add($"locations in '{strands.LabelHeaders[label]}'");
        return [.. strands.ValuesOf(label).Select(value => value == "" ? Unassigned : value)];
    }

    /// <summary>
    /// The label that holds a wanted location, such as a state in a table of counties. Null if the usual names serve.
    /// </summary>
    private int? LabelOfOtherArea(string wanted, string[] names)
    {
        string[] usual = LocationNames.Matches([.. names.Distinct()], wanted);
        int[] usualSeries = SeriesWhere(i => usual.Contains(names[i]));

        // Labels that give the name to the same series are one choice.
        (int Label, int[] Series)[] holders =
        [
            .. strands
                .Labels.Select(label => (Label: label, Series: SeriesCalled(wanted, label)))
                .Where(holder => holder.Series.Length > 0)
                .DistinctBy(holder => string.Join(',', holder.Series)),
        ];
        int[] others =
        [
            .. holders.Where(holder => !holder.Series.SequenceEqual(usualSeries)).Select(holder => holder.Label),
        ];
        if (others.Length == 0)
        {
            return null;
        }

        if (holders.Length > 1)
        {
            throw new InputException(
                $"'{wanted}' is in the columns {strands.Names(holders.Select(holder => holder.Label))}, "
                    + $"for different rows. Choose one, as in --location-column '{strands.LabelHeaders[others[^1]]}'."
            );
        }

        // "France" names the row for France itself, although its territories' rows say France too.
        bool hasOwnRow = usual is [string area] && holders[0].Series.All(i => IsWithin(names[i], area));
        return hasOwnRow ? null : others[0];
    }

    private static bool IsWithin(string name, string area) =>
        name == area || name.StartsWith(area + "/", StringComparison.Ordinal);

    private int[] SeriesCalled(string wanted, int label) =>
        SeriesWhere(i => LocationNames.Same(strands.All[i].Labels[label], wanted));

    private int[] SeriesWhere(Func<int, bool> belongs) => [.. Enumerable.Range(0, strands.All.Length).Where(belongs)];

    /// <summary>A code is shown only where two places share a name.</summary>
    private string[] JoinWithoutNeedlessCodes(int[] labels)
    {
        int[] withoutCodes = Array.FindAll(labels, label => !naming.IsCode(label));
        string[] full = Join(labels);
        string[] brief = withoutCodes.Length > 0 ? Join(withoutCodes) : full;
        ILookup<string, string> placesCalled = brief
            .Zip(full)
            .Distinct()
            .ToLookup(pair => pair.First, pair => pair.Second);
        return [.. brief.Select((name, i) => placesCalled[name].Count() > 1 ? full[i] : name)];
    }

    private string[] Join(int[] labels) =>
        Array.ConvertAll(strands.All, strand =>
            string.Join('/', labels.Select(label => strand.Labels[label]).Where(text => text != ""))
        );

    /// <summary>
    /// A row with its narrower place left empty is the wider area itself, unless it is under half the size of the
    /// parts: then it holds only the cases that were not assigned to any of them.
    /// </summary>
    private string[] MarkUnassigned(string[] names)
    {
        Dictionary<string, double> ownSize = [];
        Dictionary<string, double> partsSize = [];
        foreach ((string name, Strand strand) in names.Zip(strands.All))
        {
            string widerArea = name[..Math.Max(0, name.LastIndexOf('/'))];
            ownSize[name] = ownSize.GetValueOrDefault(name) + strand.Size;
            partsSize[widerArea] = partsSize.GetValueOrDefault(widerArea) + strand.Size;
        }

        return Array.ConvertAll(names, Mark);

        string Mark(string name)
        {
            if (name == "")
            {
                return ownSize.Count == 1 ? defaultName : Unassigned;
            }

            bool isRemainder = ownSize[name] < LeastShareOfParts * partsSize.GetValueOrDefault(name);
            return isRemainder ? $"{name}/{Unassigned}" : name;
        }
    }
}
