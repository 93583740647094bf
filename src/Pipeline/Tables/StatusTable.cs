using FudanCcdc.Mechanistic.Renewal;
using FudanCcdc.Pipeline.Evaluation;

namespace FudanCcdc.Pipeline.Tables;

/// <summary>status.csv: one row for each location of a forecast.</summary>
internal static class StatusTable
{
    public static Table<LocationSummary> Of(ForecastSummary run) =>
        new Table<LocationSummary>()
            .Location(location => location.Name)
            .Text("status", location => location.Status)
            .Text("message", location => location.Failure ?? "")
            .Text("flags", run.FlagsOf)
            .Date("last_date", location => location.LastDay)
            .Value("latest_week", location =>
                FittingScale.Rounded(location.Picture?.Latest ?? double.NaN, run.Label.Measure, 1)
            )
            .Number("growth_rate", location => Rounded(location.Picture?.Growth, 4))
            .Number("rt", location => LastReproduction(location.Picture))
            .Flag("new_chain", location => location.Picture is null ? null : location.Picture.NewChain is not null)
            .Number("latest_reported", location =>
                FittingScale.Rounded(location.Picture?.Reported ?? double.NaN, run.Label.Measure, 1)
            )
            .Number("signal_effect", location =>
                Rounded(
                    location.Picture?.Moves is [_, ..] moves
                        ? moves.Aggregate(1.0, (factor, move) => factor * (1 + move.First)) - 1
                        : null,
                    3
                )
            )
            .Text("rt_basis", location =>
                location.Picture?.Reproduction is [.., var last] ? ReproductionTables.NameOf(last.Basis) : ""
            );

    /// <summary>Once cases have ceased, R is only its prior, which would mislead without its interval.</summary>
    private static double LastReproduction(LocationPicture? picture) =>
        picture?.Reproduction is [.., var last] && (picture.Latest > 0 || last.Basis != Basis.FewCases)
            ? ReproductionTables.Rounded(last.Reproduction.Median)
            : double.NaN;

    private static double Rounded(double? value, int digits) => Math.Round(value ?? double.NaN, digits);
}
