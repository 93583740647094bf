namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Guesses which location each series belongs to.</summary>
internal sealed class Places(Strands strands, ReadOptions options, string defaultName)
{
    /// <summary>A row under this share of its area's parts is too small to be the area itself.</summary>
    private const double LeastShareOfParts = 0.5;

    private readonly NamingLabels naming = new(strands, options);

    public Naming Guess(ReadingNotes notes)
    {
        if (options.LocationColumn is string given && !HasColumnForEachLocation)
        {
            return In(strands.LabelCalled(given, "--location-column"), notes);
        }

        int[] labels = naming.Choose();
        var usual = new Naming(
            strands.HeadersOf(labels),
            strands.HeadersOf(labels.Where(naming.IsCode)),
            Unassigned: []
        );
        usual = usual with { Unassigned = Remainders(PlaceNames.AsLabelled(strands, usual)) };
        PlacePath[] paths = PlaceNames.Of(strands, usual, defaultName);
        int?[] askedAreas = [.. options.Locations.Select(wanted => LabelOfOtherArea(wanted, paths)).Distinct()];
        if (askedAreas is [int area])
        {
            return In(area, notes);
        }

        if (labels.Length > 0 && !HasColumnForEachLocation)
        {
            notes.Add($"locations in {strands.Names(labels)}");
        }

        if (labels is [int label] && !strands.HoldsPlaces(label) && options.Locations.Count == 0)
        {
            string header = strands.LabelHeaders[label];
            notes.Warn(
                $"{LocationNames.Some(NamesOf(paths))} of '{header}' are taken for locations. "
                    + $"If they are, --location-column '{header}' says so; if not, keep one with --where"
            );
        }

        return usual;
    }

    /// <summary>Such a table has no header for its counts and a made-up one for its label, not worth a note.</summary>
    private bool HasColumnForEachLocation => strands is { CountHeader: "", LabelHeaders: [Strands.LocationHeader] };

    private Naming In(int label, ReadingNotes notes)
    {
        notes.Add($"locations in '{strands.LabelHeaders[label]}'");
        return new Naming(strands.HeadersOf([label]), Codes: [], Unassigned: []);
    }

    /// <summary>
    /// The label that holds a wanted location, such as a state in a table of counties. Null if the usual names serve.
    /// </summary>
    private int? LabelOfOtherArea(string wanted, PlacePath[] paths)
    {
        string[] usual = LocationNames.Matches(NamesOf(paths), wanted);
        int[] usualSeries = SeriesWhere(i => usual.Contains(paths[i].Name));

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
            throw Remedy.Offer(
                $"'{wanted}' is in the columns {strands.Names(holders.Select(holder => holder.Label))}, "
                    + $"for different rows. Choose one, as in --location-column '{strands.LabelHeaders[others[^1]]}'.",
                "--location-column",
                strands.LabelHeaders[others[^1]]
            );
        }

        // "France" names the row for France itself, although its territories' rows say France too.
        bool hasOwnRow = usual is [string area] && holders[0].Series.All(i => paths[i].IsWithin(area));
        return hasOwnRow ? null : others[0];
    }

    private static string[] NamesOf(PlacePath[] paths) => [.. paths.Select(path => path.Name).Distinct()];

    private int[] SeriesCalled(string wanted, int label) =>
        SeriesWhere(i => LocationNames.Same(strands.All[i].Labels[label], wanted));

    private int[] SeriesWhere(Func<int, bool> belongs) => [.. Enumerable.Range(0, strands.All.Length).Where(belongs)];

    /// <summary>
    /// A row with its narrower place left empty is the wider area itself, unless it is under half the size of the
    /// parts: then it holds only the cases that were not assigned to any of them.
    /// </summary>
    private string[] Remainders(PlacePath[] paths)
    {
        Dictionary<string, double> ownSize = [];
        Dictionary<string, double> partsSize = [];
        foreach ((PlacePath path, Strand strand) in paths.Zip(strands.All))
        {
            string widerArea = path.Areas.LastOrDefault("");
            ownSize[path.Name] = ownSize.GetValueOrDefault(path.Name) + strand.Size;
            partsSize[widerArea] = partsSize.GetValueOrDefault(widerArea) + strand.Size;
        }

        return
        [
            .. ownSize.Keys.Where(name =>
                name != "" && ownSize[name] < LeastShareOfParts * partsSize.GetValueOrDefault(name)
            ),
        ];
    }
}
