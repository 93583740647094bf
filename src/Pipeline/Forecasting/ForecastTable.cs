using System.Globalization;
using FudanCcdc.Pipeline.Runs;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>The hubverse long format: one row for each quantile.</summary>
internal static class ForecastTable
{
    public const string Header = "reference_date,target,horizon,location,target_end_date,output_type,output_type_id,value";

    private static readonly string[] LevelCells = Array.ConvertAll(Quantiles.Levels, level => level.Exact() + ",");

    public static void Write(TextWriter writer, IEnumerable<QuantileForecast> forecasts)
    {
        writer.Write(Header + "\n");
        WriteRows(writer, forecasts);
    }

    public static void WriteRows(TextWriter writer, IEnumerable<QuantileForecast> forecasts)
    {
        Span<char> number = stackalloc char[64];
        foreach ((Unit unit, double[] values) in forecasts)
        {
            string start = $"{unit.ReferenceDate.Iso()},{unit.Target},{unit.Horizon},{CsvWriter.Text(unit.Location)},{unit.EndDate.Iso()},quantile,";
            for (int level = 0; level < Quantiles.Count; level++)
            {
                writer.Write(start);
                writer.Write(LevelCells[level]);
                values[level].TryFormat(number, out int length, default, CultureInfo.InvariantCulture);
                writer.Write(number[..length]);
                writer.Write('\n');
            }
        }
    }
}
