namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>The one route from a table to a forecast, which every job takes.</summary>
internal static class Route
{
    private const string NoEarlierSeason =
        "no earlier season: the file does not show these months in another year, so the far intervals are wide";

    private static readonly Prospect Spent = Prospect.Failed("it is already in the outlook.");

    /// <summary>Forecasts a table's chosen locations. Each step sees them all, so the choice changes nothing.</summary>
    /// <param name="model">A model that was trained on nothing later than the reference date.</param>
    /// <param name="data">The counts, with any vintages.</param>
    /// <param name="referenceDate">Only earlier dates are seen, as they were known on this one.</param>
    /// <param name="horizon">The periods to forecast.</param>
    /// <param name="populations">The bounds on counts.</param>
    /// <param name="advance">Is called for each location that a forecaster is given.</param>
    public static Outlook Forecast(
        ReadyModel model,
        CaseTable data,
        DateOnly referenceDate,
        Horizon horizon,
        Populations populations,
        Action? advance = null
    )
    {
        Nowcast nowcast = Nowcast.Of(data, referenceDate);
        Panel seen = model.StartsFromNowcast ? nowcast.Corrected : nowcast.Reported;
        int[] chosen = data.ChosenIndices();

        // A total needs its parts, and joint paths need the total. The baselines take each location as it stands.
        bool needsTotal = chosen.Contains(nowcast.Reported.Total) || (horizon.IsJoint && nowcast.Reported.Total >= 0);
        bool addsUp = model.StartsFromNowcast && needsTotal;
        var wanted = new WantedPlaces(
            addsUp ? [.. Enumerable.Range(0, seen.Histories.Count)] : chosen,
            advance ?? (() => { })
        )
        {
            Leads = horizon.FarLeads,
            NeedsAllLeads = horizon.IsFar && !horizon.MayFallShort,
            NearEnd = horizon.Usual.NearEnd(referenceDate),
        };
        Prospect[] prospects = Prospects(model, seen, wanted, horizon);
        foreach ((int index, Prospect prospect) in wanted.Indices.Zip(Cores.Map(wanted.Indices, Informed)))
        {
            prospects[index] = prospect;
        }

        if (addsUp)
        {
            prospects[nowcast.Reported.Total] = Totals.Agreeing(nowcast.Reported, prospects).Rounded();
        }

        Dictionary<int, PlaceOutlook> made = wanted.Indices.Zip(Cores.Map(wanted.Indices, Finished)).ToDictionary();
        return new Outlook(nowcast.Corrected, horizon, Array.ConvertAll(chosen, index => made[index]))
        {
            Reported = nowcast.Reported,
            Total = addsUp ? Totals.Of(nowcast.Reported, made) : null,
        };

        Prospect Informed(int index)
        {
            Prospect prospect = prospects[index].AllowingFor(seen.Histories[index].RevisionError);
            bool isBlind =
                (horizon.IsFar || horizon.Period.IsMonth) && SeasonWindow.LacksEarlierSeason(seen.Logs[index]);
            return (isBlind ? prospect with { Flags = [.. prospect.Flags, NoEarlierSeason] } : prospect).Rounded();
        }

        PlaceOutlook Finished(int index)
        {
            // A year of quantiles for each of thousands of places is held only once.
            (Prospect prospect, prospects[index]) = (prospects[index], Spent);
            return populations.Bound(
                PlaceOutlook.Of(nowcast.Places[index], seen.Histories[index], prospect, referenceDate, horizon)
            );
        }
    }

    /// <summary>In the panel's order. Each chosen location goes to the model's forecaster for its own period.</summary>
    private static Prospect[] Prospects(ReadyModel model, Panel panel, WantedPlaces chosen, Horizon horizon)
    {
        var prospects = new Prospect[panel.Histories.Count];
        foreach (int index in chosen.Indices)
        {
            if (Obstacle(panel.Histories[index], panel.ReferenceDate, horizon) is string reason)
            {
                prospects[index] = Prospect.Failed(reason);
            }
        }

        IEnumerable<int> open = chosen.Indices.Where(index => prospects[index] is null);
        foreach (IGrouping<PeriodKind, int> alike in open.GroupBy(index => panel.Histories[index].Period.Kind))
        {
            IForecaster forecaster = model.For(panel.ReferenceDate, alike.Key);
            Prospect[] made = forecaster.Forecast(panel, chosen with { Indices = [.. alike] });
            foreach ((int index, Prospect prospect) in alike.Zip(made))
            {
                prospects[index] = prospect;
            }
        }

        return prospects;
    }

    /// <summary>Why no model can forecast a history; null if one may.</summary>
    private static string? Obstacle(History history, DateOnly referenceDate, Horizon horizon)
    {
        if (history.Shortfall(Window.FewestDays) is string tooShort)
        {
            return tooShort;
        }

        if (history.Scale.IsShare && horizon.Period.IsDay && !history.Period.IsDay)
        {
            return "shares cannot be divided over days. Leave out --target.";
        }

        if (horizon.IsReachedFrom(history.LastDay, referenceDate))
        {
            return null;
        }

        if (horizon.Period.IsMonth)
        {
            int most = horizon.StepOf(referenceDate, horizon.ReachFrom(history.LastDay));
            return $"its data end on {history.LastDay.Iso()}, "
                + $"and forecasts reach {Horizon.MostMonths} months from there. "
                + (most > 0 ? $"Give --horizon {most}." : "Give an earlier date.");
        }

        int leads = horizon.NearEnd(referenceDate).DaysAfter(history.LastDay);
        int reach = horizon.ReachFrom(history.LastDay).DaysAfter(history.LastDay);
        string which = horizon.IsFar ? "fourth" : "last";
        return $"its data end on {history.LastDay.Iso()}, {leads} days before the {which} target, "
            + $"and forecasts reach {reach}. Give an earlier --reference-date.";
    }
}
