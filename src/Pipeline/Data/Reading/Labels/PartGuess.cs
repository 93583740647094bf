namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Guesses which of a location's series is its total, or else which are its parts.</summary>
/// <param name="strands">The whole table.</param>
/// <param name="addUp">
/// Whether its numbers are whole counts. Rates, shares and averages of parts do not give the whole's.
/// </param>
/// <param name="options">The user's word, which needs no evidence.</param>
/// <param name="notes">Gains what was chosen.</param>
internal sealed class PartGuess(Strands strands, bool addUp, ReadOptions options, ReadingNotes notes)
{
    /// <summary>Two series with no more reports than this can be equal by chance.</summary>
    private const int MostReportsEqualByChance = 5;

    private static readonly Vocabulary Reporters = new(
        "hospital* facilit* site clinic* lab laborator* provider practice"
    );

    /// <summary>The answers to a question, such as whether a case was imported, divide the cases between them.</summary>
    private static readonly Vocabulary Answers = new(
        "yes no y n true false unknown ja nein oui non si sí sim não да нет 是 否"
    );

    private static readonly PartRule Single = new([], []);

    private static readonly Vocabulary Counted = new(
        "admi* hosp* death* visit* consult* number num n anzahl nombre número numero aantal antal* new"
    );

    public PartRule For(string location, Strand[] own)
    {
        if (own.Length == 1)
        {
            WarnOfLonePart(location, own[0]);
            return Single;
        }

        Dictionary<string, string> totals = [];
        foreach (int label in strands.Labels)
        {
            if (
                PartSums.Varies(own, label)
                && !strands.HoldsMeasures(label)
                && TotalRows.Find(own, label, addUp) is string total
            )
            {
                string shown = total == "" ? "empty" : $"'{total}'";
                notes.Add(
                    $"rows where '{strands.LabelHeaders[label]}' is {shown} are totals, and their parts were left out"
                );
                totals[strands.LabelHeaders[label]] = total;
                own = Array.FindAll(own, strand => strand.Labels[label] == total);
            }
        }

        int[] varying = [.. strands.Labels.Where(label => PartSums.Varies(own, label))];
        int[] summed = Array.FindAll(varying, label => IsUsersSum(label) || Objection(own, label) is null);
        Strand[][] parts = [.. own.GroupBy(strand => strand.Key(summed)).Select(part => part.ToArray())];
        foreach (int label in varying.Where(label => parts.Any(part => PartSums.Varies(part, label))))
        {
            throw Refusal(location, own, label);
        }

        foreach (int label in summed.Where(label => !IsUsersSum(label)))
        {
            WarnIfThin(own, label);
        }

        return new PartRule(totals, strands.HeadersOf(summed));
    }

    private static bool SaysCounts(string subject) =>
        !Measures.MayNameARate(subject)
        && (Vocabulary.Cases.In(subject) || Counted.In(subject) || Vocabulary.Cumulative.In(subject));

    private static string[] ValuesOf(Strand[] own, int label) =>
        [.. own.Select(strand => strand.Labels[label]).Distinct()];

    /// <summary>One place listed twice, under two names or codes.</summary>
    private static bool AreCopies(Strand[] own) =>
        own is [Strand first, Strand second]
        && first.Size > 0
        && first.Reports.Length > MostReportsEqualByChance
        && first.Reports.SequenceEqual(second.Reports);

    private bool IsUsersSum(int label) =>
        options.SumOver.Contains(strands.LabelHeaders[label], StringComparer.OrdinalIgnoreCase);

    /// <summary>Why rows that differ in a label should not be added up; null if nothing speaks against it.</summary>
    private string? Objection(Strand[] own, int label)
    {
        string[] values = ValuesOf(own, label);
        if (!addUp)
        {
            return "and rates or shares do not add up";
        }

        bool holdsPlaces = strands.HoldsPlaces(label);
        if (AgeBands.Overlap(values) || !(strands.HoldsParts(label) || (holdsPlaces && !AreCopies(own))))
        {
            return "which may not be parts of one total";
        }

        if (
            !holdsPlaces
            && values.Append(strands.LabelHeaders[label]).FirstOrDefault(Measures.NamesAUnit) is string unit
        )
        {
            return $"and '{unit}' names a rate or share, which does not add up";
        }

        string? total = values.FirstOrDefault(value => !holdsPlaces && TotalRows.SaysTotal(value))
            ?? TotalRows.Subtotal(own, label);
        return total is null ? null : $"of which '{total}' may be a total, but is not the sum of all the others";
    }

    private void WarnIfThin(Strand[] own, int label)
    {
        string header = strands.LabelHeaders[label];
        string subject = strands.Subject();
        string[] unknown = strands.HoldsPlaces(label)
            ? []
            : Array.FindAll(ValuesOf(own, label), value => !LabelKinds.IsOnePart(value));
        string wayOut = $"If they are, --sum-over '{header}' says so; if not, keep one with --where";
        if (unknown.Length > 0)
        {
            notes.Warn(
                $"rows of '{header}' were added up, "
                    + $"though nothing shows that {LocationNames.Some(unknown)} are separate parts. {wayOut}"
            );
        }
        else if (subject != "" && options.Measure is null && !SaysCounts(subject))
        {
            notes.Warn(
                $"rows of '{header}' were added up, "
                    + $"though '{strands.CountHeader}' does not say that they are counts. {wayOut}"
            );
        }
    }

    /// <summary>Where other locations have a total, one with a single group of people lacks the rest.</summary>
    private void WarnOfLonePart(string location, Strand only)
    {
        foreach (int label in LabelsWithTotals.Where(label => !TotalRows.SaysTotal(only.Labels[label])))
        {
            notes.Warn(
                $"{location} has rows only for '{only.Labels[label]}' of '{strands.LabelHeaders[label]}', and no total"
            );
        }
    }

    private int[] LabelsWithTotals =>
        field ??= [
            .. strands.Labels.Where(label =>
                strands.HoldsParts(label)
                && strands.ValuesOf(label).Any(TotalRows.SaysTotal)
                && !options.Keys.Contains(strands.LabelHeaders[label], StringComparer.OrdinalIgnoreCase)
            ),
        ];

    /// <summary>The likeliest row is a total, then one of cases. Failing that it is the largest group of people, or of
    /// other things the
    /// smallest, since cases are found among tests and visits.</summary>
    private InputException Refusal(string location, Strand[] own, int label)
    {
        string header = strands.LabelHeaders[label];
        string[] values = ValuesOf(own, label);
        string[] ranked =
        [
            .. values
                .OrderByDescending(TotalRows.SaysTotal)
                .ThenBy(Measures.NamesAUnit)
                .ThenByDescending(Subjects.MeansCases)
                .ThenBy(Vocabulary.NotCases.In)
                .ThenBy(LabelKinds.IsOnePart)
                .ThenBy(value => strands.HoldsParts(label) || Subjects.MeansCases(value) ? -Size(value) : Size(value)),
        ];
        string adding = addUp ? $", or add them with --sum-over '{header}'" : "";
        bool areParts = addUp && (Reporters.In(header) || values.All(Answers.In)) && !values.Any(TotalRows.SaysTotal);
        return Remedy.Offer(
            $"{location} has rows for {LocationNames.Some(values)} of '{header}', {Objection(own, label)}. "
                + $"Keep one with --where '{header}={ranked[0]}'{adding}.",
            areParts ? "--sum-over" : "--where",
            areParts ? [header] : ranked.Take(2).Select(value => $"{header}={value}")
        );

        double Size(string value) => own.Where(strand => strand.Labels[label] == value).Sum(strand => strand.Size);
    }
}
