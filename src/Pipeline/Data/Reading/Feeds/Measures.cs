namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>
/// Works out whether numbers are counts, rates or shares, from their header and the values that were known on a date.
/// </summary>
internal sealed class Measures
{
    /// <summary>
    /// Fractions that never reach this are rates, since rounding them as counts would lose their digits.
    /// </summary>
    private const double SmallestAverageCount = 20;

    // Words match at either end of another too, as in SARIrate and pctpositive.
    private static readonly Vocabulary Percent = new(
        "percent* *percent *percentage pct* *pct prozent* porcent* pourcent* *positivity"
    );
    private static readonly Vocabulary Share = new("prop *proportion proportion* share fraction anteil");
    private static readonly Vocabulary Rate = new("per");

    /// <summary>
    /// These mean a rate even if it was rounded to whole numbers, which "per" (as in "per day") does not.
    /// </summary>
    private static readonly Vocabulary PerPeople = new(
        "*rate *rates 100k 100000 10000 1000 million capita inzidenz* *inzidenz tasa taux tasso taxa 率"
    );

    private static readonly Vocabulary OnlyEndsInRate = new(
        "moderate separate accurate corporate emirates governorate*"
    );

    /// <summary>Used of counts too, so it means a rate only if the values have fractions.</summary>
    private static readonly Vocabulary MaybeRate = new("inciden* *incidence inc");

    /// <summary>The sizes at which the guess can change.</summary>
    private static readonly double[] Thresholds = [1, SmallestAverageCount, 100];

    private readonly string subject;
    private readonly DateOnly firstFraction = DateOnly.MaxValue;
    private readonly DateOnly[] firstAbove = [.. Thresholds.Select(_ => DateOnly.MaxValue)];

    public Measures(Strands strands)
    {
        subject = strands.Subject();
        foreach (Strand strand in strands.All)
        {
            foreach (Report report in strand.Reports)
            {
                DateOnly known = report.KnownFrom;
                Largest = Math.Max(Largest, report.Value);
                if (known < firstFraction && !double.IsInteger(report.Value))
                {
                    firstFraction = known;
                }

                for (int size = 0; size < Thresholds.Length && report.Value > Thresholds[size]; size++)
                {
                    firstAbove[size] = known < firstAbove[size] ? known : firstAbove[size];
                }
            }
        }
    }

    public bool HasFractions => firstFraction < DateOnly.MaxValue;

    private double Largest { get; }

    /// <summary>Whether a header could as well be that of a rate, rounded to whole numbers.</summary>
    public static bool MayNameARate(string text) =>
        Vocabulary.WordsOf(text).Any(word => word != "inc" && MaybeRate.Has(word));

    public static bool NamesAUnit(string text) => SaysPercent(text) || Share.In(text) || SaysPerPeople(text);

    /// <summary>The measure of the whole table.</summary>
    public Measure Choose(ReadOptions options, ReadingNotes notes)
    {
        Measure measure = options.Measure ?? On(DateOnly.MaxValue);
        string name = measure.ToString().ToLowerInvariant();
        if ((measure == Measure.Proportion && Largest > 1) || (measure == Measure.Percentage && Largest > 100))
        {
            throw Remedy.Offer(
                $"its values reach {Largest.Short()}, which no {name} can. Give --measure rate.",
                "--measure",
                "rate"
            );
        }

        if (measure == Measure.Stock)
        {
            notes.Add("each value is a stock");
        }
        else if (measure != Measure.Count)
        {
            notes.Add($"each value is a {name}, not a count (if not, give --measure count)");
        }

        bool isUnsaid = HasFractions && !NamesAUnit(subject) && !Rate.In(subject) && !MaybeRate.In(subject);
        if (
            options is { Measure: null, IsOfSignal: false }
            && (isUnsaid || (SaysPercent(subject) && measure == Measure.Rate))
        )
        {
            string doubt = isUnsaid
                ? "its numbers have fractions, and no header names their unit"
                : $"its percentages reach {Largest.Short()}";
            notes.Warn(
                $"{doubt}. Each is taken for a {name}; --measure count, rate, percentage or proportion settles it"
            );
        }

        return measure;
    }

    /// <summary>
    /// The guess from the values that were known on a reference date, so that no later one can change it.
    /// </summary>
    public Measure On(DateOnly date)
    {
        if (Vocabulary.WordsOf(subject) is ["daily" or "weekly" or "monthly", "stock"])
        {
            // As an archive, and `data`, head it.
            return Measure.Stock;
        }

        bool hasFractions = firstFraction <= date && HasFractions;
        if (!SaysPercent(subject) && !hasFractions)
        {
            return SaysPerPeople(subject) ? Measure.Rate : Measure.Count;
        }

        if (SaysPercent(subject) || (Share.In(subject) && Passed(1)))
        {
            return Passed(100) ? Measure.Rate : Measure.Percentage;
        }

        if (!Share.In(subject) && (SaysPerPeople(subject) || Rate.In(subject) || MaybeRate.In(subject)))
        {
            return Measure.Rate;
        }

        return !Passed(1) ? Measure.Proportion
            : Passed(SmallestAverageCount) ? Measure.Count
            : Measure.Rate;

        bool Passed(double threshold) =>
            Largest > threshold && firstAbove[Array.IndexOf(Thresholds, threshold)] <= date;
    }

    private static bool SaysPercent(string text) => text.Contains('%', StringComparison.Ordinal) || Percent.In(text);

    private static bool SaysPerPeople(string text) =>
        Vocabulary
            .WordsOf(text.Replace(",000", "000", StringComparison.Ordinal))
            .Any(word => PerPeople.Has(word) && !OnlyEndsInRate.Has(word));
}
