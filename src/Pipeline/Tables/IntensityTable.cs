using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Tables;

/// <summary>intensity.csv: one row for each location that has a forecast.</summary>
internal static class IntensityTable
{
    public static Table<LocationSummary> Columns { get; } =
        new Table<LocationSummary>()
            .Location(location => location.Name)
            .Text("level", location => Of(location).NameOf(location.Picture!.Latest))
            .Text("peak_level", location =>
                location.Answers.Peak is { } peak ? Of(location).NameOf(peak.Height[Quantiles.MedianOfFive]) : null
            )
            .Number("medium_from", location => Threshold(location, 0))
            .Number("high_from", location => Threshold(location, 1))
            .Number("very_high_from", location => Threshold(location, 2))
            .Whole("seasons", location => Of(location).Seasons)
            .Number("highest_peak", location => Of(location).Record)
            .Number("highest_so_far", location => Of(location).Highest)
            .Date("highest_date", location => Of(location).HighestEnd)
            .Number("epidemic_threshold", location => Of(location).Epidemic)
            .Date("onset_date", location => location.Picture!.Onset?.Called)
            .Number("onset_chance", location => location.Picture!.Onset?.Chance ?? double.NaN)
            .Date("onset_median", location => location.Picture!.Onset?.Median);

    public static IEnumerable<LocationSummary> Rows(ForecastSummary run) =>
        run.Locations.Where(location => location.Picture is not null);

    private static Intensity Of(LocationSummary location) => location.Picture!.Intensity;

    private static double Threshold(LocationSummary location, int index) =>
        Of(location).Thresholds is [_, ..] thresholds ? thresholds[index] : double.NaN;
}
