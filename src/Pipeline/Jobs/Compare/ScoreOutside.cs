using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Hubs;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>Someone else's forecasts, made ready to be scored beside a backtest's.</summary>
internal static class ScoreOutside
{
    /// <summary>Those for the backtest's origins, locations and dates, with its labels for their horizons.</summary>
    public static ModelForecasts Read(string path, string name, Backtest backtest, RunLog log)
    {
        HashSet<string> locations = [.. backtest.Data.Feeds.Select(feed => feed.Location)];
        var remarks = new Remarks();
        Team team = Team.Read(name, TeamFiles.At(path), new HubTargets(null), IsCovered, remarks, log);
        var forecasts = new List<QuantileForecast>();
        foreach (TeamForecast forecast in team.Forecasts)
        {
            Unit unit = forecast.Unit;
            if (!forecast.HasUsualLevels || !TargetNames.All.Contains(unit.Target))
            {
                remarks.Count(name, unit, "left out, of another target or without the 23 quantile levels");
            }
            else if (StepOf(unit, backtest.Horizon) is int step)
            {
                forecasts.Add(new QuantileForecast(unit with { Horizon = step }, forecast.Values));
            }
        }

        remarks.SayIn(log);
        return ModelForecasts.Of(name, forecasts);

        bool IsCovered(Unit unit) => locations.Contains(unit.Location) && backtest.Origins.Contains(unit.ReferenceDate);
    }

    /// <summary>
    /// Our horizon that ends on the unit's date, if any. Weeks beside our days keep their own labels.
    /// </summary>
    private static int? StepOf(Unit unit, Horizon horizon)
    {
        if (TargetNames.PeriodOf(unit.Target, unit.EndDate).Kind != horizon.Period.Kind)
        {
            return unit.Horizon <= horizon.Count ? unit.Horizon : null;
        }

        int step = horizon.StepOf(unit.ReferenceDate, unit.EndDate);
        return step >= 1 && step <= horizon.Count && horizon.EndDate(unit.ReferenceDate, step) == unit.EndDate
            ? step
            : null;
    }
}
