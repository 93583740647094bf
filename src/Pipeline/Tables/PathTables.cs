using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Tables;

/// <summary>peak.csv, thresholds.csv, beds.csv and what-if.csv.</summary>
internal static class PathTables
{
    /// <summary>
    /// The suffixes of the five levels, the median first, and each one's place in <see cref="Quantiles.Five"/>.
    /// </summary>
    private static readonly (string Name, int Level)[] Levels =
    [
        ("median", 2),
        ("low_95", 0),
        ("low_50", 1),
        ("high_50", 3),
        ("high_95", 4),
    ];

    public static Table<Exceedance> Thresholds { get; } =
        new Table<Exceedance>()
            .Date("reference_date", row => row.Unit.ReferenceDate)
            .Location(row => row.Unit.Location)
            .Number("threshold", row => row.Threshold)
            .Whole("horizon", row => row.Unit.Horizon)
            .Date("target_end_date", row => row.Unit.EndDate)
            .Number("chance_in_period", row => row.InPeriod)
            .Number("chance_by_period", row => row.ByPeriod);

    /// <summary>A column for each of five levels.</summary>
    public static Table<TRow> Five<TRow>(this Table<TRow> table, string prefix, Func<TRow, double[]> five) =>
        Levels.Aggregate(table, (wider, level) => wider.Number(prefix + level.Name, row => five(row)[level.Level]));

    public static Table<(string Location, PeakForecast Peak)> Peaks(ForecastSummary run)
    {
        Table<(string Location, PeakForecast Peak)> table = new Table<(string Location, PeakForecast Peak)>()
            .Date("reference_date", _ => run.ReferenceDate)
            .Location(row => row.Location)
            .Number("chance_passed", row => row.Peak.ChancePassed)
            .Five("height_", row => row.Peak.Height);
        Array.ForEach(Levels, level => table.Date("date_" + level.Name, row => row.Peak.Date[level.Level]));
        return table
            .Date("season_start", row => run.Horizon.Period.StartOf(row.Peak.Season.First))
            .Date("season_end", row => row.Peak.Season.Last)
            .Whole("earlier_years", row => row.Peak.Season.EarlierYears)
            .Whole("unreported", row => row.Peak.Unreported);
    }

    public static IEnumerable<(string, PeakForecast)> PeakRows(ForecastSummary run) =>
        run
            .Locations.Where(location => location.Answers.Peak is not null)
            .Select(location => (location.Name, location.Answers.Peak!));

    public static IEnumerable<Exceedance> ThresholdRows(ForecastSummary run) =>
        run.Locations.SelectMany(location => location.Answers.Exceedances);

    public static IEnumerable<QuantileForecast> BedRows(ForecastSummary run) =>
        run.Locations.SelectMany(location => location.Answers.Beds?.Rows ?? []);

    public static IEnumerable<QuantileForecast> WhatIfRows(ForecastSummary run) =>
        run.Locations.SelectMany(location => location.Answers.WhatIf);
}
