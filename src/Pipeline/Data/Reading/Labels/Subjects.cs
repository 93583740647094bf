namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>What a table counts, where a column of labels says so and the numbers are only headed "value".</summary>
internal static class Subjects
{
    private static readonly Vocabulary UnitHeaders = new(
        "unit* measure* metric* indicat* indikator variable einheit unité unidad target signal"
    );

    /// <summary>
    /// The counts' header, with the labels that all series share if the header says nothing or they name a unit.
    /// </summary>
    public static string Subject(this Strands strands)
    {
        string header = strands.CountHeader;
        bool headerSpeaks = Vocabulary.Cases.In(header) || Vocabulary.NotCases.In(header);
        IEnumerable<string> shared = strands
            .Shared()
            .Where(label => !headerSpeaks || (HeadsUnits(label.Key) && Measures.NamesAUnit(label.Value)))
            .Select(label => label.Value);
        return string.Join(' ', shared.Prepend(header));
    }

    public static bool MeansCases(string text) => Vocabulary.Cases.In(text) && !Vocabulary.NotCases.In(text);

    /// <summary>
    /// The labels that say what is read: of rows for cases, deaths and tests the cases, if just one value can mean
    /// them.
    /// </summary>
    public static Dictionary<string, string> Guess(Strands strands, ReadOptions options, ReadingNotes notes)
    {
        Dictionary<string, string> subject = [];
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
                subject[header] = cases;
                strands = Keep(strands, subject, options);
            }
        }

        return subject;
    }

    /// <summary>
    /// The labels that all series share and that may name a unit or a disease, so that a change in one shows.
    /// </summary>
    public static IEnumerable<KeyValuePair<string, string>> Shared(this Strands strands) =>
        strands
            .Labels.Where(label =>
                !strands.HoldsPlaces(label) && strands.ValuesOf(label).Distinct().Take(2).Count() == 1
            )
            .Select(label => KeyValuePair.Create(strands.LabelHeaders[label], strands.All[0].Labels[label]))
            .Where(label => !label.Value.Contains("://", StringComparison.Ordinal));

    /// <summary>Whether a label's header says that it holds the unit or the kind of number.</summary>
    public static bool HeadsUnits(string header) => UnitHeaders.In(header);

    public static Strands Keep(Strands strands, Dictionary<string, string> subject, ReadOptions options)
    {
        foreach ((string header, string value) in subject)
        {
            int label = strands.LabelCalled(header);
            Strand[] kept = Array.FindAll(strands.All, strand => strand.Labels[label] == value);
            strands =
                kept.Length > 0
                    ? strands with
                    {
                        All = kept,
                    }
                    : throw ReadingFit.Changed(
                        options,
                        $"'{header}' was '{value}', "
                            + $"and is now {LocationNames.Some([.. strands.ValuesOf(label).Distinct()])}"
                    );
        }

        return strands;
    }
}
