using FudanCcdc.Mechanistic.Renewal;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Fits;

namespace FudanCcdc.Pipeline.Tables;

/// <summary>rt.csv, effects.csv and outbreak.csv.</summary>
internal static class ReproductionTables
{
    public static Table<(string Location, ReproductionRow Row)> ThroughTime { get; } =
        new Table<(string Location, ReproductionRow Row)>()
            .Location(entry => entry.Location)
            .Date("date", entry => entry.Row.Date)
            .Number("median", entry => Rounded(entry.Row.Reproduction.Median))
            .Number("low_95", entry => Rounded(entry.Row.Reproduction.Low95))
            .Number("low_50", entry => Rounded(entry.Row.Reproduction.At(-LogEstimate.Deviate50)))
            .Number("high_50", entry => Rounded(entry.Row.Reproduction.At(LogEstimate.Deviate50)))
            .Number("high_95", entry => Rounded(entry.Row.Reproduction.High95))
            .Number("growth_rate", entry => Math.Round(entry.Row.Growth, 4))
            .Number("doubling_days", entry => Math.Round(entry.Row.DoublingDays, 1))
            .Text("basis", entry => NameOf(entry.Row.Basis))
            .Number("growth_low_95", entry => Math.Round(entry.Row.GrowthLow, 4))
            .Number("growth_high_95", entry => Math.Round(entry.Row.GrowthHigh, 4))
            .Number("doubling_low_95", entry => DoublingBound(entry.Row, entry.Row.GrowthHigh))
            .Number("doubling_high_95", entry => DoublingBound(entry.Row, entry.Row.GrowthLow));

    public static Table<(string Location, InterventionResult Effect)> Effects { get; } =
        new Table<(string Location, InterventionResult Effect)>()
            .Location(row => row.Location)
            .Date("date", row => row.Effect.Intervention.Date)
            .Text("name", row => row.Effect.Intervention.Name)
            .Number("rt_before", row => Rounded(row.Effect.Step.Before.Median))
            .Number("rt_after", row => Rounded(row.Effect.Step.After.Median))
            .Number("factor", row => Rounded(row.Effect.Step.Factor.Median))
            .Number("factor_low_95", row => Rounded(row.Effect.Step.Factor.Low95))
            .Number("factor_high_95", row => Rounded(row.Effect.Step.Factor.High95))
            .Number("rt_before_low_95", row => Rounded(row.Effect.Step.Before.Low95))
            .Number("rt_before_high_95", row => Rounded(row.Effect.Step.Before.High95))
            .Number("rt_after_low_95", row => Rounded(row.Effect.Step.After.Low95))
            .Number("rt_after_high_95", row => Rounded(row.Effect.Step.After.High95))
            .Number("averted", row => Math.Round(row.Effect.AvertedAt(0.5)))
            .Number("averted_low_95", row => Math.Round(row.Effect.AvertedAt(0.025)))
            .Number("averted_high_95", row => Math.Round(row.Effect.AvertedAt(0.975)))
            .Date("averted_until", row => row.Effect.Until);

    public static Table<(string Location, OutbreakPicture Outbreak)> Outbreaks { get; } =
        new Table<(string Location, OutbreakPicture Outbreak)>()
            .Location(row => row.Location)
            .Number("cases_so_far", row => Math.Round(row.Outbreak.CasesSoFar, 2))
            .Five("to_come_", row => row.Outbreak.ToCome)
            .Number("chance_over", row => Rounded(row.Outbreak.ChanceOver))
            .Date("last_case", row => row.Outbreak.LastCase)
            .Flag("is_outbreak", row => row.Outbreak.IsOutbreak);

    /// <summary>status.csv gives R to as many decimals, so the two agree.</summary>
    public static double Rounded(double value) => Math.Round(value, 3);

    public static IEnumerable<(string, ReproductionRow)> Rows(FitRun run) =>
        run.Fits.SelectMany(
            fit => fit.Transmission.Reproduction?.Rows ?? [],
            (fit, row) => (fit.Result.Data.Location, row)
        );

    public static IEnumerable<(string, ReproductionRow)> Rows(ForecastSummary run) =>
        run.Locations.SelectMany(
            location => location.Picture?.Reproduction ?? [],
            (location, row) => (location.Name, row)
        );

    public static IEnumerable<(string, InterventionResult)> EffectRows(FitRun run) =>
        run
            .Results.OfType<RenewalResult>()
            .SelectMany(result => result.Effects, (result, effect) => (result.Data.Location, effect));

    public static IEnumerable<(string, OutbreakPicture)> OutbreakRows(ForecastSummary run) =>
        run
            .Locations.Where(location => location.Picture?.Outbreak is not null)
            .Select(location => (location.Name, location.Picture!.Outbreak!));

    public static string NameOf(Basis basis) =>
        basis switch
        {
            Basis.PartialData => "partial data",
            Basis.FewCases => "few cases",
            _ => "estimate",
        };

    /// <summary>An interval of growth that holds 0 leaves the doubling time without a bound at that end.</summary>
    private static double DoublingBound(ReproductionRow row, double growth) =>
        growth * row.Growth > 0 ? Math.Round(ReproductionRow.DaysToDouble(growth), 1) : double.NaN;
}
