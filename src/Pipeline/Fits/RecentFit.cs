using FudanCcdc.Mechanistic;
using FudanCcdc.Mechanistic.Nonlocal;

namespace FudanCcdc.Pipeline.Fits;

/// <summary>The nonlocal fit of a daily history's last months, which is shown beside its forecasts.</summary>
/// <param name="Result">Null if the fit failed.</param>
/// <param name="Failure">Why it did.</param>
internal sealed record RecentFit(NonlocalResult? Result, string? Failure = null)
{
    private const int Days = 120;

    /// <summary>Null unless the history has enough daily counts.</summary>
    public static RecentFit? Of(History history, NonlocalFitOptions options)
    {
        if (!history.Series.Rhythm.IsDay || history.AsRead.Measure != Measure.Count)
        {
            return null;
        }

        FitData recent = FitData.Of(history.LastDays(Days));
        try
        {
            return Repairs.Total(recent.Counts).Known < NonlocalFitter.FewestDays
                ? null
                : new RecentFit(new NonlocalResult(recent, options));
        }
        catch (ModelException error)
        {
            return new RecentFit(Result: null, error.Message);
        }
    }
}
