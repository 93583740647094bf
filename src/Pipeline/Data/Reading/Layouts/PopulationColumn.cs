namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>A table's own column of populations.</summary>
internal static class PopulationColumn
{
    private static readonly Vocabulary People = new(
        "population pop popdata einwohner einwohnerzahl bevölkerung bevoelkerung "
            + "población poblacion popolazione população populacao 人口"
    );

    /// <summary>
    /// Any other word, as in "population_density" or "cases per population", makes it something else.
    /// </summary>
    private static readonly Vocabulary Harmless = new("total size data");

    public static int? Find(Sheet sheet) =>
        sheet.FirstColumn(column => Heads(sheet.Headers[column]) && sheet.ContentOf(column) == Content.Numbers);

    /// <summary>The population in the last of the rows that gives one; NaN if none does.</summary>
    public static double Read(Sheet sheet, int? column, int[] rows) =>
        column is int found
            ? rows.Select(row => RunningTotals.AsCount(sheet.Grid[row, found])).LastOrDefault(IsPopulation, double.NaN)
            : double.NaN;

    /// <summary>Parts that all give one number repeat their location's. Otherwise each gives its own.</summary>
    public static double OfParts(Strand[] parts) =>
        parts.All(part => part.Population == parts[0].Population)
            ? parts[0].Population
            : parts.Sum(part => part.Population);

    private static bool IsPopulation(double people) => people >= 1;

    private static bool Heads(string header) =>
        People.In(header)
        && Vocabulary.WordsOf(header).All(word => People.Has(word) || Harmless.Has(word) || IsYear(word));

    private static bool IsYear(string word) => word.Length == 4 && word.StartsWith("20", StringComparison.Ordinal);
}
