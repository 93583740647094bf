namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>The one route from a table to a forecast, which every job takes.</summary>
internal static class Route
{
    private const string NoEarlierSeason =
        "no earlier season: the file does not show these months in another year, so the far intervals are wide";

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
        bool needsTotal =
            model.StartsFromNowcast
            && data.Hierarchy is null
            && (horizon.IsJoint || chosen.Contains(nowcast.Reported.Total));
        Hierarchy? hierarchy = needsTotal ? Hierarchy.FoundIn(nowcast.Reported) : data.Hierarchy;
        if (hierarchy is null)
        {
            Func<int, Prospect> prospectOf = Prospects(model, seen, chosen, horizon, advance);
            return OutlookOf(Cores.Map(chosen, index => populations.Bound(PlaceOf(index, prospectOf(index)))));
        }

        // A found total is bounded once it has moved. Other series are bounded first, or they would not add up.
        int boundedLast = hierarchy.IsFound ? nowcast.Reported.Total : -1;
        PlaceOutlook[] own =
        [
            .. ByLevel(hierarchy).Select((place, index) => index == boundedLast ? place : populations.Bound(place)),
        ];
        var reconciliation = Reconciliation.Of(hierarchy, own);
        PlaceOutlook[] all =
        [
            .. reconciliation
                .Outlooks()
                .Select((place, index) => index == boundedLast ? populations.Bound(place) : place),
        ];
        return OutlookOf(Array.ConvertAll(chosen, index => all[index])) with { Reconciliation = reconciliation };

        Outlook OutlookOf(PlaceOutlook[] places) =>
            new(nowcast.Corrected, horizon, places) { Reported = nowcast.Reported };

        PlaceOutlook[] ByLevel(Hierarchy hierarchy)
        {
            var places = new PlaceOutlook[hierarchy.Nodes.Length];
            foreach (int[] peers in hierarchy.Peers)
            {
                int[] each = [.. Enumerable.Range(0, peers.Length)];
                Func<int, Prospect> ofPeer = Prospects(model, seen.Only(peers), each, horizon, advance);
                Cores.Map(each, peer => places[peers[peer]] = PlaceOf(peers[peer], ofPeer(peer)));
            }

            return places;
        }

        PlaceOutlook PlaceOf(int index, Prospect prospect) =>
            PlaceOutlook.Of(nowcast.Places[index], seen.Histories[index], prospect, referenceDate, horizon);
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
