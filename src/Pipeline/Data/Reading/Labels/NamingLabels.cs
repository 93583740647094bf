namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Chooses the labels that make a location's name.</summary>
internal sealed class NamingLabels(Strands strands, ReadOptions options)
{
    private static readonly Vocabulary Indicators = new(
        "indicat* indikator* indicador* kennzahl metric* measure* mittari 指标 指標"
    );

    /// <summary>The fewest labels that tell the places apart, names rather than codes, widest area first.</summary>
    public int[] Choose()
    {
        int[] usable = [.. strands.Labels.Where(MayNamePlaces)];
        int[] places = Array.FindAll(usable, label => strands.HoldsPlaces(label));
        if (CountryAndProvince(places) is int[] pair)
        {
            return pair;
        }

        bool headersNamePlaces = places.Any(Varies) || (places.Length > 0 && !usable.Any(Varies));
        if (headersNamePlaces)
        {
            return WidestFirst(FewestThatTellApart(places));
        }

        // With no header that says "place", one label can be taken for it; a second might be anything.
        return [.. BestFirst(usable).Where(Varies).Take(1)];
    }

    /// <summary>A label whose header says that it is a code, or whose values have no letters.</summary>
    public bool IsCode(int label) =>
        HeaderSays(Vocabulary.Code, label) || strands.ValuesOf(label).All(value => !value.Any(char.IsLetter));

    private bool MayNamePlaces(int label) =>
        !strands.HoldsParts(label)
        && !strands.HoldsMeasures(label)
        && !Indicators.In(strands.LabelHeaders[label])
        && !options.SumOver.Contains(strands.LabelHeaders[label], StringComparer.OrdinalIgnoreCase);

    /// <summary>These two always make the name together, as in China/Hubei, even where one would do.</summary>
    private int[]? CountryAndProvince(int[] places)
    {
        int[] countryFirst = [.. places.OrderByDescending(label => HeaderSays(Vocabulary.Country, label))];
        bool isPair =
            countryFirst is [int country, int province]
            && HeaderSays(Vocabulary.Country, country)
            && HeaderSays(Vocabulary.Province, province)
            && !countryFirst.Any(IsCode);
        return isPair ? countryFirst : null;
    }

    /// <summary>The best label, and each further one that tells more places apart.</summary>
    private List<int> FewestThatTellApart(int[] places)
    {
        var chosen = new List<int>();
        foreach (int label in BestFirst(places))
        {
            if (chosen.Count == 0 || CountDistinct([.. chosen, label]) > CountDistinct([.. chosen]))
            {
                chosen.Add(label);
            }
        }

        return chosen;
    }

    /// <summary>Names before codes, then the finest division, then full names before abbreviations.</summary>
    private IEnumerable<int> BestFirst(int[] labels) =>
        labels
            .OrderBy(IsCode)
            .ThenByDescending(label => CountDistinct([label]))
            .ThenByDescending(label => strands.ValuesOf(label).Sum(value => value.Length));

    /// <summary>A wider area is left empty less often, and has fewer values. Codes come last.</summary>
    private int[] WidestFirst(List<int> labels) =>
        [
            .. labels
                .OrderBy(IsCode)
                .ThenBy(label => strands.ValuesOf(label).Count(value => value == ""))
                .ThenBy(label => CountDistinct([label]))
                .ThenBy(label => label),
        ];

    private bool HeaderSays(Vocabulary words, int label) => words.In(strands.LabelHeaders[label]);

    private bool Varies(int label) => CountDistinct([label]) > 1;

    private int CountDistinct(int[] labels) => strands.All.Select(strand => strand.Key(labels)).Distinct().Count();
}
