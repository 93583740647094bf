using FudanCcdc.Pipeline.Evaluation;

namespace FudanCcdc.Pipeline.Tables;

/// <summary>changes.csv: what differs from an earlier run.</summary>
internal static class ChangeTable
{
    private const int ChangeDecimals = 4;

    public static Table<Change> Columns { get; } =
        new Table<Change>()
            .Location(row => row.Location)
            .Text("kind", row => JsonNamingPolicy.SnakeCaseLower.ConvertName(row.Kind.ToString()))
            .Date("date", row => row.Date)
            .Number("before", row => row.Before)
            .Number("now", row => row.Now)
            .Number("change", row => Math.Round(row.Relative, ChangeDecimals))
            .Number("before_low_95", row => row.Low)
            .Number("before_high_95", row => row.High);
}
