using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Hubs;
using Microsoft.Data.Analysis;

namespace FudanCcdc.Pipeline.Tables;

/// <summary>The hubverse long format: one row for each quantile.</summary>
internal static class ForecastTable
{
    public const string Header =
        "reference_date,target,horizon,location,target_end_date,output_type,output_type_id,value";

    private static readonly string[] LevelCells = Array.ConvertAll(Quantiles.Levels, level => level.Exact() + ",");

    private static Table<(Unit Unit, double Level, double Value)> Columns =>
        OfUnits<(Unit Unit, double Level, double Value)>(row => row.Unit, "quantile")
            .Number("output_type_id", row => row.Level)
            .Value("value", row => row.Value);

    /// <summary>The columns before output_type_id.</summary>
    public static Table<TRow> OfUnits<TRow>(Func<TRow, Unit> unit, string outputType) =>
        new Table<TRow>()
            .Date("reference_date", row => unit(row).ReferenceDate)
            .Text("target", row => unit(row).Target)
            .Whole("horizon", row => unit(row).Horizon)
            .Location(row => unit(row).Location)
            .Date("target_end_date", row => unit(row).EndDate)
            .Text("output_type", _ => outputType);

    public static DataFrame Frame(IEnumerable<QuantileForecast> forecasts, Annex? annex = null) =>
        Columns.With(annex ?? Annex.None).Frame(Rows(forecasts));

    /// <summary>Reads a table that has all 23 levels of each forecast, as <see cref="Write"/> gives it.</summary>
    public static QuantileForecast[] Read(string path) =>
        [
            .. TeamTable
                .Read(SheetFile.Open(path), path, new HubTargets(null))
                .SelectMany(rows => rows.Forecasts(report: _ => { }))
                .Where(forecast => forecast.HasUsualLevels)
                .Select(forecast => new QuantileForecast(forecast.Unit, forecast.Values)),
        ];

    public static void Write(TextWriter writer, IEnumerable<QuantileForecast> forecasts, Annex? annex = null)
    {
        if (annex is { IsEmpty: false })
        {
            Columns.With(annex).Write(writer, Rows(forecasts));
            return;
        }

        // The usual case is written without a table, which is several times as quick.
        writer.Write(Header + "\n");
        Span<char> number = stackalloc char[ShortDecimals.LongestText];
        foreach ((Unit unit, double[] values) in forecasts)
        {
            string location = CsvWriter.Text(unit.Location);
            string start =
                $"{unit.ReferenceDate.Iso()},{unit.Target},{unit.Horizon},{location},{unit.EndDate.Iso()},quantile,";
            for (int level = 0; level < Quantiles.Count; level++)
            {
                writer.Write(start);
                writer.Write(LevelCells[level]);
                if (!ShortDecimals.TrySpell(values[level], number, out int length))
                {
                    values[level].TryFormat(number, out length, default, CultureInfo.InvariantCulture);
                }

                number[length] = '\n';
                writer.Write(number[..(length + 1)]);
            }
        }
    }

    private static IEnumerable<(Unit, double, double)> Rows(IEnumerable<QuantileForecast> forecasts) =>
        forecasts.SelectMany(forecast =>
            Quantiles.Levels.Zip(forecast.Values, (level, value) => (forecast.Unit, level, value))
        );
}
