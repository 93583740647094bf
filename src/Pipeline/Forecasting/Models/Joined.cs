namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>A forecaster of the next weeks, carried on by one that reaches a year.</summary>
internal sealed record Relay(IForecaster Near, IForecaster Far) : IForecaster
{
    public DateOnly? TrainedUntil => Near.TrainedUntil;

    public string? Sha256 => Near.Sha256;

    public Func<int, Prospect> Prepare(Panel panel, Reach reach)
    {
        Func<int, Prospect> near = Near.Prepare(panel, reach with { Leads = null });
        if (reach.Leads is null)
        {
            return near;
        }

        Func<int, Prospect> far = Far.Prepare(panel, reach);
        return place => Handover.Join(near(place), far(place), panel.Histories[place], reach);
    }
}

/// <summary>A forecaster that reads no signals, moved as they move the forecasts of one that does.</summary>
internal sealed record Signalled(IForecaster Inner, Func<IForecaster> Judge) : IForecaster
{
    public DateOnly? TrainedUntil => Inner.TrainedUntil;

    public string? Sha256 => Inner.Sha256;

    public IForecaster Far => Inner.Far;

    public Func<int, Prospect> Prepare(Panel panel, Reach reach)
    {
        Func<int, Prospect> own = Inner.Prepare(panel.With(panel.Surroundings with { Signals = [] }), reach);
        if (panel.Surroundings.Signals.Count == 0)
        {
            return own;
        }

        Func<int, Prospect> judged = Judge().Prepare(panel, reach);
        return place => own(place).With(judged(place).Effects);
    }
}

/// <summary>The one network, averaged over the first four weeks with a network of an earlier format.</summary>
/// <param name="Main">It alone reads signals and holidays, and goes on for a year.</param>
/// <param name="Partner">It moves as signals move <paramref name="Main"/>, and as holidays move its days.</param>
internal sealed record Partnered(LstmForecaster Main, IForecaster Partner) : IForecaster
{
    /// <summary>
    /// The partner has no calendar, so it is left out around a holiday that moves a week's log count by this much.
    /// </summary>
    private const double NotableHoliday = 0.15;

    public DateOnly? TrainedUntil => new[] { Main.TrainedUntil, Partner.TrainedUntil }.Max();

    public string? Sha256 => Main.Sha256;

    public IForecaster Far => Main;

    public Func<int, Prospect> Prepare(Panel panel, Reach reach)
    {
        Panel ordinary = panel.Histories.Any(history => history.Period.IsDay)
            ? panel.Map(history => DayEffects.TakenOutOf(history, panel.Surroundings.Calendar))
            : panel;

        // The partner goes first, since its work after the network's replay would raise the peak of memory.
        Func<int, Prospect> other = Partner.Prepare(ordinary, reach with { Leads = null });
        Func<int, Prospect> own = Main.Prepare(panel, reach);
        return place => Join(own(place), other(place), panel.Histories[place]);

        Prospect Join(Prospect main, Prospect partner, History history)
        {
            if (partner.Failure is not null || main.NearbyHoliday > NotableHoliday)
            {
                return main;
            }

            partner = partner.AllowingFor(history.RevisionError).With(main.Effects);
            partner = main.Holidays?.PutInto(partner) ?? partner;
            return Handover.Join(main.Failure is null ? main.MeanWith(partner) : partner, main, history, reach);
        }
    }
}
