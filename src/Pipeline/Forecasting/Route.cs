namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>The one route from a table to a forecast, which every job takes.</summary>
internal static class Route
{
    private const string NotAskedFor = "it was not asked for.";
    private const string NoEarlierSeason =
        "no earlier season: the file does not show these months in another year, so the far intervals are wide";

    /// <summary>Forecasts a table's chosen locations. Each step sees them all, so the choice changes nothing.</summary>
    /// <param name="model">A model that was trained on nothing later than the reference date.</param>
    /// <param name="data">The counts, with any vintages.</param>
    /// <param name="referenceDate">Only earlier dates are seen, as they were known on this one.</param>
    /// <param name="horizon">The periods to forecast.</param>
    /// <param name="populations">The bounds on counts.</param>
    public static Outlook Forecast(
        ReadyModel model,
        CaseTable data,
        DateOnly referenceDate,
        Horizon horizon,
        Populations populations
    ) => Forecast(model, Lineup.Of(data, referenceDate), horizon, populations);

    /// <summary>The same for a lineup. <paramref name="advance"/> is called for each series that a forecaster is given.</summary>
    public static Outlook Forecast(
        ReadyModel model,
        Lineup lineup,
        Horizon horizon,
        Populations populations,
        Action? advance = null
    )
    {
        lineup = Settled(model, lineup, horizon);
        PlaceOutlook[] places = EachAlone(model, lineup, horizon, advance);

        // A lone total is bounded once it has moved. Other series are bounded first, or they would not add up.
        int? total = lineup.Hierarchy?.LoneTotal;
        places = [.. places.Select((place, index) => index == total ? place : populations.Bound(place))];
        Reconciliation? reconciliation = lineup.Hierarchy is null ? null : Reconciliation.Of(lineup.Hierarchy, places);
        places = reconciliation?.Outlooks() ?? places;
        places = [.. places.Select((place, index) => index == total ? populations.Bound(place) : place)];
        if (horizon.IsJoint && total is int lone && reconciliation is KeptParts { FlagOfPaths: string flag })
        {
            places[lone] = places[lone] with { Flags = [.. places[lone].Flags, flag] };
        }

        IEnumerable<int> rows = lineup.Chosen.Where(place => place != lineup.SumPlace);
        return new Outlook(lineup.Rows.Corrected, horizon, [.. rows.Select(row => places[row])])
        {
            Reported = lineup.Rows.Reported,
            Sum = lineup.Chosen.Contains(lineup.SumPlace) ? places[lineup.SumPlace] : null,
            Reconciliation = reconciliation,
        };
    }

    /// <summary>A lineup with the margins that a forecast of it takes in.</summary>
    public static Lineup Settled(ReadyModel model, Lineup lineup, Horizon horizon)
    {
        // The baselines take each row as it stands. Joint paths need the total, whichever series are asked for.
        lineup = model.StartsFromNowcast ? lineup.WithFoundTotal() : lineup;
        return horizon.IsJoint ? lineup : lineup.WithoutUnaskedTotal();
    }

    /// <summary>Each series' own forecast, by its place. One that nothing needs has none.</summary>
    private static PlaceOutlook[] EachAlone(ReadyModel model, Lineup lineup, Horizon horizon, Action? advance)
    {
        HashSet<int> needed = lineup.Needed;
        var made = new PlaceOutlook[lineup.Count];
        foreach ((Nowcast table, int[] places) in lineup.Tables())
        {
            Panel seen = model.StartsFromNowcast ? table.Corrected : table.Reported;
            int[] rows = [.. Enumerable.Range(0, places.Length)];
            int[] wanted = Array.FindAll(rows, row => needed.Contains(places[row]));
            Func<int, Prospect> prospectOf = Prospects(model, seen, wanted, horizon, advance);
            Cores.Map(rows, row =>
            {
                Prospect prospect = needed.Contains(places[row]) ? prospectOf(row) : Prospect.Failed(NotAskedFor);
                return made[places[row]] = PlaceOutlook.Of(
                    table.Places[row],
                    seen.Histories[row],
                    prospect,
                    seen.ReferenceDate,
                    horizon
                );
            });
        }

        return made;
    }

    /// <summary>Each wanted location goes to the model's forecaster for its own period.</summary>
    private static Func<int, Prospect> Prospects(
        ReadyModel model,
        Panel panel,
        int[] wanted,
        Horizon horizon,
        Action? advance
    )
    {
        var reach = new Reach
        {
            Leads = horizon.FarLeads,
            NeedsAllLeads = horizon.IsFar && !horizon.MayFallShort,
            NearEnd = horizon.Usual.NearEnd(panel.ReferenceDate),
        };
        Dictionary<int, string?> obstacles = wanted.ToDictionary(
            index => index,
            index => Obstacle(panel.Histories[index], panel.ReferenceDate, horizon)
        );
        Dictionary<PeriodKind, Func<int, Prospect>> forecasters = wanted
            .Where(index => obstacles[index] is null)
            .Select(index => panel.Histories[index].Period.Kind)
            .Distinct()
            .ToDictionary(kind => kind, kind => model.For(panel.ReferenceDate, kind).Prepare(panel, reach));
        return index =>
        {
            if (obstacles[index] is string reason)
            {
                return Prospect.Failed(reason);
            }

            advance?.Invoke();
            History history = panel.Histories[index];
            Prospect prospect = forecasters[history.Period.Kind](index).AllowingFor(history.RevisionError);
            bool isBlind =
                (horizon.IsFar || horizon.Period.IsMonth) && SeasonWindow.LacksEarlierSeason(panel.Logs[index]);
            return (isBlind ? prospect with { Flags = [.. prospect.Flags, NoEarlierSeason] } : prospect).Rounded();
        };
    }

    /// <summary>Why no model can forecast a history; null if one may.</summary>
    private static string? Obstacle(History history, DateOnly referenceDate, Horizon horizon)
    {
        if (history.Shortfall(Window.FewestDays) is string tooShort)
        {
            return tooShort;
        }

        if (!history.Scale.AddsUpOverTime && horizon.Period.IsDay && !history.Period.IsDay)
        {
            return "shares and stocks cannot be divided over days. Leave out --target.";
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
