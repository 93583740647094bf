using FudanCcdc.Mechanistic.Fitting;
using FudanCcdc.Mechanistic.Nonlocal;
using FudanCcdc.Mechanistic.Weekly;
using FudanCcdc.Pipeline.Features;
using FudanCcdc.Pipeline.Fits;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// Turns a rule that projects weeks or months into a forecaster. The projection is the median, and the quantiles
/// around it are those of the rule's own errors.
/// </summary>
/// <param name="project">The change in the log count at each of so many periods ahead.</param>
/// <param name="pastOrigins">How many periods back the errors come from.</param>
internal sealed class PeriodProjection(Func<LogHistory, int, double[]> project, int pastOrigins) : IForecaster
{
    /// <summary>Eight weeks of large counts stay under this with 10 % noise, and pass it growing 6 % a week.</summary>
    private const double SteadyDeviance = 3;

    /// <summary>Whether it runs a window's fit on, and so is tempered by <see cref="FitRunOn"/>.</summary>
    private bool IsFit { get; init; }

    /// <summary>The last period, plus the mean change at this point of earlier years.</summary>
    public static PeriodProjection Seasonal { get; } = new(UsualChanges, pastOrigins: 104);

    /// <summary>The seasonal β with immunity, fitted to one place and run on.</summary>
    public static PeriodProjection Immunity { get; } = new(ChangesWithImmunity, pastOrigins: 104);

    /// <summary>The chains of the last 20 weeks, each run on to its end.</summary>
    public static PeriodProjection Chains()
    {
        var fitter = new WindowFitter(new NonlocalFitOptions());
        return new((weeks, _) => Changes(weeks, fitter.Chains(weeks).Path[1..]), pastOrigins: 26) { IsFit = true };
    }

    /// <summary>The nonlocal model, run on with its last fitted rates.</summary>
    public static PeriodProjection Nonlocal(NonlocalFitOptions options)
    {
        var fitter = new WindowFitter(options);
        return new((weeks, _) => Changes(weeks, fitter.Nonlocal(weeks).Projected), pastOrigins: 26) { IsFit = true };
    }

    public static int LeadsOf(Period period) => period.IsMonth ? Horizon.MostMonths : EarlierYears.UsualLeads;

    public Func<int, Prospect> Prepare(Panel panel, Reach reach) =>
        Prospect.OrFailure(place => Forecast(panel.Histories[place], panel.Logs[place], reach.Leads));

    private static double[] UsualChanges(LogHistory logs, int leads)
    {
        var years = new EarlierYears(logs, leads);
        return [.. Enumerable.Range(1, leads).Select(lead => (double)years.Change(0, lead))];
    }

    private static double[] ChangesWithImmunity(LogHistory logs, int leads)
    {
        var own = new GrowthRegression(logs.Logs, logs.Counts.Span, logs.Period.PerYear, Restraint.Immunity);
        return Array.ConvertAll(own.RunOn(GrowthRegression.Pooled([own]), leads)[1..], log =>
            (double)log - logs.Log(0)
        );
    }

    /// <summary>A fit to a steady series follows its noise, so there the level goes on instead.</summary>
    private static double[] Changes(LogHistory weeks, double[] totals)
    {
        double[] recent = weeks.Filled(WeeklyNonlocalFit.Weeks);
        double level = recent.Average();
        bool isSteady = recent.Sum(count => CountNoise.Deviance(count, level)) < SteadyDeviance;
        return
        [
            .. totals.Select(
                (total, step) =>
                    isSteady
                        ? LogHistory.ToLog(level) - weeks.Log(0)
                        : FitRunOn.Tempered(LogHistory.ToLog(total) - weeks.Log(0), step + 1)
            ),
        ];
    }

    private Prospect Forecast(History history, LogHistory logs, int? wanted)
    {
        Prospect.RequirePeriods(logs);
        int leads = wanted ?? LeadsOf(logs.Period);
        PastErrors[] errors = PastErrors.ByLead(logs.Period, leads, pastOrigins);
        foreach (int back in Enumerable.Range(1, Math.Min(errors[^1].Oldest, logs.Length - 2)).Where(logs.IsKnown))
        {
            LogHistory past = logs.Until(logs.EndOf(-back));
            foreach ((int step, double expected) in project(past, leads).Index())
            {
                errors[step].Add(back, logs.ChangeAfter(past, step + 1) - expected);
            }
        }

        double[] medians = project(logs, leads);
        return Prospect.OfChanges(history, logs, [.. errors.Take(medians.Length).Select(Spread)]);

        double[] Spread(PastErrors own, int step) =>
            own.Empirical(medians[step], IsFit ? FitRunOn.Doubt(medians[step], step + 1, logs.Length) : 0);
    }
}
