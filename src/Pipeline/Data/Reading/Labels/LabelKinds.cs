namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>What a label tells apart: places, parts of a population, or things that are counted.</summary>
internal static class LabelKinds
{
    /// <summary>Share of series that must look like an age or a sex. The rest may say "unknown" or "total".</summary>
    private const double ShareOfParts = 0.6;

    /// <summary>A label with more values than this is a list of names, whatever words they hold.</summary>
    private const int MostMeasures = 30;

    /// <summary>Share of values that must be known measures. The vocabulary cannot know them all.</summary>
    private const double ShareOfMeasures = 0.5;

    private static readonly Vocabulary Sexes = new(
        "m f w h male* female* men women hombre* mujer* homme* femme* masc* femi* männlich weiblich man vrouw 男 女"
    );

    private static readonly Vocabulary Leftover = new(
        "na unk unknown missing other unbekannt divers inconnu desconocido nc ignorado onbekend 不明"
    );

    /// <summary>"area_name" holds places, but "area_type" holds their levels, such as nation and region.</summary>
    public static bool HoldsPlaces(this Strands strands, int label)
    {
        string header = strands.LabelHeaders[label];
        return Vocabulary.Place.In(header) && !Vocabulary.WordsOf(header).Contains("type");
    }

    /// <summary>Ages or sexes, by the header or by the values.</summary>
    public static bool HoldsParts(this Strands strands, int label)
    {
        if (Vocabulary.Part.In(strands.LabelHeaders[label]))
        {
            return true;
        }

        int series = strands.All.Length;
        return series > 1 && strands.ValuesOf(label).Count(IsAgeOrSex) > ShareOfParts * series;
    }

    /// <summary>Values such as "confirmed" and "deaths".</summary>
    public static bool HoldsMeasures(this Strands strands, int label)
    {
        string header = strands.LabelHeaders[label];
        if (Vocabulary.Place.In(header) || Vocabulary.Part.In(header))
        {
            return false;
        }

        string[] values = [.. strands.ValuesOf(label).Distinct().Take(MostMeasures + 1)];
        return values.Length is > 1 and <= MostMeasures && values.Count(IsMeasure) >= ShareOfMeasures * values.Length;
    }

    /// <summary>Whether a value is plainly one group of people among others, or those who fall in none.</summary>
    public static bool IsOnePart(string value) =>
        IsAgeOrSex(value) || value == "" || value.All(char.IsAsciiDigit) || Sexes.In(value) || Leftover.In(value);

    private static bool IsAgeOrSex(string value) =>
        AgeBands.IsOne(value) || value.ToUpperInvariant() is "M" or "F" or "MALE" or "FEMALE";

    private static bool IsMeasure(string value) =>
        value.Any(char.IsLetter)
        && !value.Any(char.IsDigit)
        && (Vocabulary.Cases.In(value) || Vocabulary.NotCases.In(value));
}
