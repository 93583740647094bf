namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>How one signal moves one place's forecast.</summary>
/// <param name="Name">The signal.</param>
/// <param name="Weight">From 0 to 1, by how closely it has moved with the counts.</param>
/// <param name="IsCurrent">Whether it is recent enough to be used at all.</param>
/// <param name="Shifts">
/// On the log scale, by week or month ahead and then by level; none if it says nothing here.
/// </param>
internal sealed record SignalEffect(string Name, double Weight, bool IsCurrent, double[][] Shifts)
{
    /// <summary>Shares what the signals did to a forecast among them, by their weights.</summary>
    public static SignalEffect[] Of(Features.SignalUse[] uses, LogQuantiles[] with, LogQuantiles[] without)
    {
        double weights = uses.Sum(use => use.Weight);
        return Array.ConvertAll(uses, use => new SignalEffect(
            use.Name,
            use.Weight,
            use.IsCurrent,
            use.Weight > 0 ? Shifts(use.Weight / weights) : []
        ));

        double[][] Shifts(double share) =>
            [
                .. with.Zip(without, (moved, plain) =>
                    moved.Logs.Zip(plain.Logs, (log, before) => share * (log - before)).ToArray()
                ),
            ];
    }
}
