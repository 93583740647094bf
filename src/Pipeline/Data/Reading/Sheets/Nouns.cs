namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>What a table counts, where that is not simply cases.</summary>
internal static class Nouns
{
    public const string Cases = "cases";

    private static readonly (Vocabulary Words, string Noun)[] Known =
    [
        (new("admission* admit* hosp*"), "admissions"),
        (new("death*"), "deaths"),
        (new("visit* consult*"), "visits"),
        (new("detection*"), "detections"),
    ];

    /// <summary>By the header of its numbers, or else by the file's name.</summary>
    public static string Of(CaseTable table) => In(table.CountHeader) ?? In(Path.GetFileName(table.Source)) ?? Cases;

    /// <summary>Null if a text names none of them.</summary>
    public static string? In(string text) => Array.Find(Known, known => known.Words.In(text)).Noun;
}
