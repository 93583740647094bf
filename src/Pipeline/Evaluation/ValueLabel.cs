namespace FudanCcdc.Pipeline.Evaluation;

/// <summary>What a report calls a file's numbers, and how it writes them.</summary>
/// <param name="Noun">A plural such as "admissions", or the name of a rate or share.</param>
/// <param name="Measure">What kind of number they are.</param>
internal sealed record ValueLabel(string Noun, Measure Measure)
{
    public static ValueLabel Cases { get; } = new(Nouns.Cases, Measure.Count);

    /// <summary>The label that was given, or one from the header of the numbers, or else from the file's name.</summary>
    public static ValueLabel Of(CaseTable data, string? given)
    {
        Measure measure = data.Feeds[0].Measure;
        if (!string.IsNullOrWhiteSpace(given))
        {
            return new ValueLabel(given.Trim(), measure);
        }

        if (measure == Measure.Stock)
        {
            return new ValueLabel("patients", measure);
        }

        if (measure != Measure.Count)
        {
            return new ValueLabel(measure.ToString().ToLowerInvariant(), measure);
        }

        return new ValueLabel(Nouns.Of(data), measure);
    }

    /// <summary>The title of an axis, such as "Admissions a week".</summary>
    public string Axis(Period period)
    {
        string name = char.ToUpperInvariant(Noun[0]) + Noun[1..];
        return Measure switch
        {
            Measure.Count => $"{name} a {period.Name}",
            Measure.Stock when !period.IsDay => $"{name}, mean of each {period.Name}",
            _ => $"{name}, each {period.Name}",
        };
    }

    public string Number(double value) => (Measure.AddsUpOverPlaces() ? Math.Round(value) : value).Short();
}
