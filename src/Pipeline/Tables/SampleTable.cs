using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Tables;

/// <summary>samples.csv, in the hubverse's columns. One id is one future for all places and periods.</summary>
internal static class SampleTable
{
    public static Table<(Unit Unit, int Id, double Value)> Columns { get; } =
        ForecastTable
            .OfUnits<(Unit Unit, int Id, double Value)>(row => row.Unit, "sample")
            .Whole("output_type_id", row => row.Id)
            .Value("value", row => row.Value);

    /// <summary>Places are drawn a few at a time, so that memory does not grow with the file.</summary>
    public static IEnumerable<(Unit, int, double)> Rows(Outlook outlook, int count, int seed)
    {
        var paths = SamplePaths.OfSamples(outlook, seed);
        foreach (PlaceOutlook[] some in outlook.Places.Where(_ => count > 0).Chunk(4 * Environment.ProcessorCount))
        {
            foreach (
                (PlaceOutlook place, double[][] ahead) in some.Zip(
                    Cores.Map(some, place => paths.InHorizon(place, count))
                )
            )
            {
                foreach ((int index, Unit unit) in outlook.UnitsOf(place, outlook.Horizon.Target))
                {
                    foreach ((int path, double value) in ahead[index].Index())
                    {
                        yield return (unit, path + 1, place.Output(value, place.Period));
                    }
                }
            }
        }
    }
}
