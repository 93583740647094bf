namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>A forecaster of the next weeks, carried on by one that reaches a year.</summary>
internal sealed record Relay(IForecaster Near, IForecaster Far) : IForecaster
{
    public DateOnly? TrainedUntil => Near.TrainedUntil;

    public string? Sha256 => Near.Sha256;

    public Prospect[] Forecast(Panel panel, WantedPlaces places)
    {
        Prospect[] near = Near.Forecast(panel, places with { Leads = null });
        if (places.Leads is null)
        {
            return near;
        }

        Prospect[] far = Far.Forecast(panel, places.Again);
        return Cores.Map([.. places.Indices.Index()], place =>
            Handover.Join(near[place.Index], far[place.Index], panel.Histories[place.Item], places)
        );
    }
}

/// <summary>A forecaster that reads no signals, moved as they move the forecasts of one that does.</summary>
internal sealed record Signalled(IForecaster Inner, Func<IForecaster> Judge) : IForecaster
{
    public DateOnly? TrainedUntil => Inner.TrainedUntil;

    public string? Sha256 => Inner.Sha256;

    public IForecaster Far => Inner.Far;

    public Prospect[] Forecast(Panel panel, WantedPlaces places)
    {
        Prospect[] own = Inner.Forecast(panel.With(panel.Surroundings with { Signals = [] }), places);
        if (panel.Surroundings.Signals.Count == 0)
        {
            return own;
        }

        return [.. own.Zip(Judge().Forecast(panel, places.Again), (plain, judged) => plain.With(judged.Effects))];
    }
}

/// <summary>The one network, averaged over the first four weeks with a network of an earlier format.</summary>
/// <param name="Main">It alone reads signals and holidays, and goes on for a year.</param>
/// <param name="Partner">It moves as the signals move <paramref name="Main"/>.</param>
internal sealed record Partnered(LstmForecaster Main, IForecaster Partner) : IForecaster
{
    /// <summary>
    /// The partner has no calendar, so it is left out around a holiday that moves log counts by this much.
    /// </summary>
    private const double NotableHoliday = 0.15;

    public DateOnly? TrainedUntil => new[] { Main.TrainedUntil, Partner.TrainedUntil }.Max();

    public string? Sha256 => Main.Sha256;

    public IForecaster Far => Main;

    public Prospect[] Forecast(Panel panel, WantedPlaces places)
    {
        if (IsLongDailyFeed(panel, places))
        {
            return new Signalled(new Relay(Partner, Main), () => Main).Forecast(panel, places);
        }

        Prospect[] others = Partner.Forecast(panel, places.Again with { Leads = null });
        Prospect[] own = Main.Forecast(panel, places);
        return Cores.Map([.. places.Indices.Index()], place =>
            Join(own[place.Index], others[place.Index], panel.Histories[place.Item])
        );

        Prospect Join(Prospect main, Prospect partner, History history)
        {
            if (partner.Failure is not null || main.NearbyHoliday > NotableHoliday)
            {
                return main;
            }

            partner = partner.AllowingFor(history.RevisionError).With(main.Effects);
            return Handover.Join(main.Failure is null ? main.MeanWith(partner) : partner, main, history, places);
        }
    }

    /// <summary>
    /// With a year of days to calibrate on, the daily partner alone is as good as the two, and faster. Only a user's
    /// calendar then needs the network in the first weeks.
    /// </summary>
    private static bool IsLongDailyFeed(Panel panel, WantedPlaces places) =>
        places.Indices.All(place => panel.Histories[place].Period.IsDay)
        && panel.Histories.Any(history => history.Period.IsDay && history.Length >= Period.DaysInYear)
        && panel.Surroundings.Calendar == HolidayCalendar.Usual;
}
