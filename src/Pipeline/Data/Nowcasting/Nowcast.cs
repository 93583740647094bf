namespace FudanCcdc.Pipeline.Data;

/// <summary>
/// Corrects a file's newest counts. A damaged release is set aside. Late reports are added, by the vintages or a given delay.
/// In any case, a last period that still looks incomplete is moved towards the ones before it,
/// unless the user's calendar explains it.
/// </summary>
internal sealed class Nowcast
{
    private Nowcast(Panel reported, LocationNowcast[] places)
    {
        Places = places;
        Reported = reported.With(Array.ConvertAll(places, place => place.Reported));
        Corrected = reported.With(Array.ConvertAll(places, place => place.Corrected));
    }

    /// <summary>In the panel's order.</summary>
    public IReadOnlyList<LocationNowcast> Places { get; }

    /// <summary>The sound releases as they stand.</summary>
    public Panel Reported { get; }

    public Panel Corrected { get; }

    /// <summary>Of a table's counts, as they were known on a date.</summary>
    public static Nowcast Of(CaseTable data, DateOnly referenceDate) =>
        Of(
            Panel
                .KnownOn(data.AllFeeds, referenceDate)
                .AsCounts()
                .With(Surroundings.Of(data, data.AllFeeds, referenceDate)),
            data.ReportDelay
        );

    public static Nowcast Of(Panel panel, ReportDelay? delay = null)
    {
        (History History, string? Damage)[] sound = DamagedReleases.SetAside(panel);
        History[] histories = Array.ConvertAll(sound, place => place.History);
        NowcastPeriod[][] late = delay is null
            ? LateReports.Of(histories)
            : Cores.Map(histories, history => delay.Unsettled(history, panel.ReferenceDate));
        return new Nowcast(
            panel,
            Cores.Map([.. sound.Zip(late)], place =>
                Correct(place.First.History, place.Second, panel.Surroundings.Calendar) with
                {
                    Damage = place.First.Damage,
                    IsDelayGiven = delay is not null,
                }
            )
        );
    }

    /// <summary>Some of its locations, in their order.</summary>
    public Nowcast Only(int[] places) =>
        places.Length == Places.Count
            ? this
            : new(Reported.Only(places), Array.ConvertAll(places, place => Places[place]));

    /// <summary>That of one series that was made from estimates, beside what was in fact reported.</summary>
    public Nowcast BesideReports(History reported) => new(Reported, [Places.Single() with { Reported = reported }]);

    private static LocationNowcast Correct(History history, NowcastPeriod[] late, HolidayCalendar calendar)
    {
        if (history.Length == 0)
        {
            return new LocationNowcast(history, history, []);
        }

        CaseSeries series = history.Series;
        var periods = new SortedDictionary<int, NowcastPeriod>(
            late.ToDictionary(period => series.IndexOf(period.Date))
        );
        ReadOnlyMemory<double> counts = periods.Count == 0 ? series.Counts : WithEstimates();
        bool endsOnHoliday = calendar.Explains(series, series.Length - 1);
        List<WeakPeriod> tail = endsOnHoliday ? [] : IncompleteTail.Find(counts, series.Period);
        foreach (WeakPeriod weak in tail.Where(weak => !calendar.Explains(series, weak.Index)))
        {
            double reported = series.Counts.Span[weak.Index];
            periods[weak.Index] = weak.Discount(
                periods.GetValueOrDefault(weak.Index)
                    ?? new NowcastPeriod(series.DateAt(weak.Index), reported, reported, Error: 0, LooksIncomplete: true)
            );
        }

        if (periods.Count == 0)
        {
            return new LocationNowcast(history, history, []) { EndsOnHoliday = endsOnHoliday };
        }

        // A week's error is that of its days, which are taken to err together.
        int latest = series.Period.InWeekOrMonth;
        double error =
            periods.Where(period => period.Key >= series.Length - latest).Sum(period => period.Value.Error) / latest;
        double[] estimates = WithEstimates();
        double lift = tail.Count == 0 ? 0 : LogOfLatest(estimates) - LogOfLatest(counts.Span);
        return new LocationNowcast(history, history.Corrected(estimates, error, lift), [.. periods.Values])
        {
            EndsOnHoliday = endsOnHoliday,
        };

        double LogOfLatest(ReadOnlySpan<double> values) =>
            LogHistory.ToLog(Math.Max(0, Repairs.Total(values[^latest..]).Sum));

        double[] WithEstimates()
        {
            double[] corrected = series.Counts.ToArray();
            foreach ((int index, NowcastPeriod period) in periods)
            {
                corrected[index] = period.Estimate;
            }

            return corrected;
        }
    }
}
