using FudanCcdc.Mechanistic.Nonlocal;

namespace FudanCcdc.Mechanistic.Weekly;

/// <summary>
/// The nonlocal model fitted to weekly totals. By the midpoint rule a week's total is the model's rate on its middle
/// day, in cases a week. So each week is one observation, with the noise of its own count.
/// </summary>
/// <param name="Rates">β, γ, δ and ℓ in the middle of the last week.</param>
/// <param name="Fitted">The fitted total of each week.</param>
/// <param name="Projected">The totals of the weeks ahead, if the last rates hold.</param>
internal sealed record WeeklyNonlocalFit(NonlocalRates Rates, double[] Fitted, double[] Projected)
{
    /// <summary>The weeks that a fit sees.</summary>
    public const int Weeks = 8;

    private const int MiddleDay = 3;

    /// <summary>The length of the fitter that <see cref="Of"/> needs.</summary>
    public const int Days = 7 * Weeks;

    public static WeeklyNonlocalFit Of(NonlocalFitter fitter, ReadOnlySpan<double> totals, int weeksAhead)
    {
        Span<double> days = stackalloc double[7 * Weeks];
        days.Fill(double.NaN);
        for (int week = 0; week < Weeks; week++)
        {
            days[(7 * week) + MiddleDay] = totals[week];
        }

        fitter.Fit(days);
        var fitted = new double[Weeks];
        for (int week = 0; week < Weeks; week++)
        {
            fitted[week] = fitter.Days[(7 * week) + MiddleDay].NewConfirmed;
        }

        double[] future = fitter.Project(7 * weeksAhead);
        double[] projected = [.. Enumerable.Range(0, weeksAhead).Select(week => future[(7 * week) + MiddleDay])];
        return new WeeklyNonlocalFit(fitter.Rates[(7 * (Weeks - 1)) + MiddleDay], fitted, projected);
    }
}
