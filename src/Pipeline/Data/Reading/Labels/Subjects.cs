namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>What a table counts, where a column of labels says so and the numbers are only headed "value".</summary>
internal static class Subjects
{
    /// <summary>The counts' header, with the labels that all series share if the header itself says nothing.</summary>
    public static string Subject(this Strands strands)
    {
        string header = strands.CountHeader;
        if (Vocabulary.Cases.In(header) || Vocabulary.NotCases.In(header) || strands.All.Length == 0)
        {
            return header;
        }

        IEnumerable<string> shared = strands
            .Labels.Where(label => !strands.HoldsPlaces(label))
            .Where(label => strands.ValuesOf(label).Distinct().Take(2).Count() == 1)
            .Select(label => strands.All[0].Labels[label])
            .Where(text => !text.Contains("://", StringComparison.Ordinal));
        return string.Join(' ', shared.Prepend(header));
    }

    public static bool MeansCases(string text) => Vocabulary.Cases.In(text) && !Vocabulary.NotCases.In(text);

    /// <summary>Of rows for cases, deaths and tests, keeps the cases, if just one value can mean them.</summary>
    public static Strands KeepCases(Strands strands, ReadOptions options, List<string> notes)
    {
        foreach (int label in strands.Labels)
        {
            string header = strands.LabelHeaders[label];
            if (!strands.HoldsMeasures(label) || RowGroups.UserNamed(header, options))
            {
                continue;
            }

            string[] possible = [.. strands.ValuesOf(label).Distinct().Where(text => !Vocabulary.NotCases.In(text))];
            if (possible is [string cases] && MeansCases(cases))
            {
                notes.Add($"only rows where '{header}' is '{cases}' (for others, give --where)");
                strands = strands with { All = Array.FindAll(strands.All, strand => strand.Labels[label] == cases) };
            }
        }

        return strands;
    }
}
