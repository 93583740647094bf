namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Works out whether numbers are counts, rates or shares, from their header and their values.</summary>
internal static class Measures
{
    private static readonly Vocabulary Percent = new("percent* pct prozent* porcent* pourcent* positivity");
    private static readonly Vocabulary Share = new("prop proportion* share fraction anteil");
    private static readonly Vocabulary Rate = new("rate* per 100k 100000 inzidenz* tasa taux tasso");

    /// <summary>
    /// These mean a rate even if it was rounded to whole numbers, which "per" (as in "per day") does not.
    /// </summary>
    private static readonly Vocabulary PerPeople = new("rate rates 100k 100000");

    /// <summary>Used of counts too, so it means a rate only if the values have fractions.</summary>
    private static readonly Vocabulary MaybeRate = new("inciden*");

    public static Measure Of(Strands strands, ReadOptions options, List<string> notes)
    {
        (double largest, bool hasFractions) = Survey(strands);
        Measure measure = options.Measure ?? Likely(strands.Subject(), largest, hasFractions);
        if ((measure == Measure.Proportion && largest > 1) || (measure == Measure.Percentage && largest > 100))
        {
            throw new InputException(
                $"its values reach {largest.Short()}, which no {Name(measure)} can. Give --measure rate."
            );
        }

        if (measure != Measure.Count)
        {
            notes.Add($"each value is a {Name(measure)}, not a count (if not, give --measure count)");
        }

        return measure;
    }

    private static string Name(Measure measure) => measure.ToString().ToLowerInvariant();

    /// <summary>The largest value, or 0 if none is positive, and whether any value is not whole.</summary>
    private static (double Largest, bool HasFractions) Survey(Strands strands)
    {
        double largest = 0;
        bool hasFractions = false;
        foreach (Strand strand in strands.All)
        {
            foreach (Report report in strand.Reports)
            {
                if (double.IsFinite(report.Value))
                {
                    largest = Math.Max(largest, report.Value);
                    hasFractions |= !double.IsInteger(report.Value);
                }
            }
        }

        return (largest, hasFractions);
    }

    private static Measure Likely(string header, double largest, bool hasFractions)
    {
        bool saysPercent = header.Contains('%', StringComparison.Ordinal) || Percent.In(header);
        if (!saysPercent && !hasFractions)
        {
            return PerPeople.In(header) ? Measure.Rate : Measure.Count;
        }

        if (saysPercent || (Share.In(header) && largest > 1))
        {
            return largest <= 100 ? Measure.Percentage : Measure.Rate;
        }

        if (!Share.In(header) && (Rate.In(header) || MaybeRate.In(header)))
        {
            return Measure.Rate;
        }

        return largest <= 1 ? Measure.Proportion : Measure.Count;
    }
}
