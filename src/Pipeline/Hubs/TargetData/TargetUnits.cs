namespace FudanCcdc.Pipeline.Hubs;

/// <summary>Reads what a target measures from the free text that a hub describes it with.</summary>
internal static class TargetUnits
{
    private const double WholeInPercent = 100;

    /// <summary>The units decide; then the hub's upper bound, the target's name and the values themselves.</summary>
    public static Measure Of(string units, string name, double? maximum, IEnumerable<Report> reports)
    {
        Measure? byBound = maximum switch
        {
            1 => Measure.Proportion,
            WholeInPercent => Measure.Percentage,
            _ => null,
        };
        Measure byValues = reports.All(report => double.IsInteger(report.Value)) ? Measure.Count : Measure.Rate;
        return Named(units) ?? byBound ?? Named(name) ?? byValues;
    }

    /// <summary>The most that a measure can be.</summary>
    public static double Ceiling(Measure measure) =>
        measure switch
        {
            Measure.Proportion => 1,
            Measure.Percentage => WholeInPercent,
            _ => double.PositiveInfinity,
        };

    public static Measure? Named(string text)
    {
        string[] words = NameMatch.Words(text);
        if (text.Contains('%', StringComparison.Ordinal) || Has("percent", "percentage", "pct", "perc"))
        {
            return Measure.Percentage;
        }

        if (Has("proportion", "prop", "fraction", "share"))
        {
            return Measure.Proportion;
        }

        bool isPerPeople = words.Zip(words.Skip(1)).Any(pair => pair.First == "per" && char.IsDigit(pair.Second[0]));
        if (isPerPeople || Has("rate", "100k", "million"))
        {
            return Measure.Rate;
        }

        return Has("count", "counts") ? Measure.Count : null;

        bool Has(params string[] wanted) => words.Intersect(wanted).Any();
    }
}
