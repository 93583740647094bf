using FudanCcdc.Pipeline.Features;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary><c>flat</c> for weeks and months: the last period's cases a day, for ever, spread log-normally.</summary>
internal sealed class FlatProjection : IForecaster
{
    public Func<int, Prospect> Prepare(Panel panel, Reach reach) =>
        Prospect.OrFailure(place => Forecast(panel.Histories[place], panel.Logs[place], reach.Leads));

    private static Prospect Forecast(History history, LogHistory logs, int? leads)
    {
        Prospect.RequirePeriods(logs);
        PastErrors[] errors = PastErrors.ByLead(
            logs.Period,
            leads ?? PeriodProjection.LeadsOf(logs.Period),
            PastErrors.RecentOrigins
        );
        for (int back = 1; back <= errors[^1].Oldest; back++)
        {
            LogHistory past = logs.Until(logs.EndOf(-back));
            for (int lead = 1; past.Length > 1 && lead <= errors.Length; lead++)
            {
                errors[lead - 1].Add(back, Targets.LogRatio(logs.On(past.EndOf(lead)), Expected(past, lead)));
            }
        }

        double busiest = logs.Filled(PastErrors.RecentOrigins).Max();
        return Prospect.After(
            history,
            logs,
            [.. errors.Select((own, step) => own.LogNormal(Expected(logs, step + 1), busiest))]
        );

        // A longer month has more cases, but no larger a share or stock.
        double Expected(LogHistory past, int lead) =>
            !history.Scale.AddsUpOverTime
                ? Level(past)
                : Level(past) * past.Period.DaysIn(past.EndOf(lead)) / past.Period.DaysIn(past.LastDay);
    }

    /// <summary>A zero that ends a busy series is a report that has not come yet.</summary>
    private static double Level(LogHistory logs)
    {
        double before = logs.On(logs.EndOf(-1));
        return logs.Latest == 0 && before >= Repairs.LevelWithoutZeros * logs.Period.UsualDays ? before : logs.Latest;
    }
}
