using FudanCcdc.Mechanistic;
using FudanCcdc.Mechanistic.Renewal;
using FudanCcdc.Pipeline.Fits;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Evaluation;

/// <summary>
/// Sets a location's forecast beside its recent counts, its trend and, for a past date, what happened.
/// </summary>
internal sealed record LocationSummarizer(Outlook Outlook, NaturalHistory Disease)
{
    private const int RecentDays = 56;
    private const int RecentPeriods = 16;

    /// <summary>The locations that are shown against earlier years and with their chains.</summary>
    public IReadOnlySet<string> Detailed { get; init; } = new HashSet<string>();

    public IReadOnlyDictionary<string, TrackRecord> Records { get; init; } = new Dictionary<string, TrackRecord>();

    /// <summary>Whether the disease is known to come in seasons, so that a file of weeks with one wave is no outbreak.</summary>
    public bool IsSeasonal { get; init; }

    /// <summary>Whether earlier counts exist but are left out, so that one wave may be one of many.</summary>
    public bool IsCutShort { get; init; }

    /// <param name="place">The forecast.</param>
    /// <param name="feed">For what happened.</param>
    /// <param name="answers">What its paths say.</param>
    /// <param name="ofReproduction">The counts to take R from, if not the place's own.</param>
    public LocationSummary Summarize(
        PlaceOutlook place,
        CaseFeed feed,
        PathAnswers answers,
        LocationNowcast? ofReproduction = null
    )
    {
        History history = place.History;
        DateOnly? lastDay = history.Length > 0 ? history.LastDay : null;
        if (place.Failure is not null)
        {
            return new LocationSummary(place.Location, place.Failure, lastDay, [], null);
        }

        var trend = RecentTrend.Of(place.Nowcast.Corrected);
        LocationNowcast counts = ofReproduction ?? place.Nowcast;
        bool isOutbreak = IsOutbreak(place);
        ReproductionFit? fit = IsStock(history)
            ? null
            : FitReproduction(counts, wholeSeries: isOutbreak && Detailed.Contains(place.Location));
        string[] flags =
        [
            .. DataFlags.Of(history, trend, Outlook.ReferenceDate.AddDays(-feed.IncompleteDays)),
            .. place.Flags,
            .. counts.Fading is string fading ? [fading] : Array.Empty<string>(),
        ];
        LocationPicture picture = Picture(place, trend, answers.Peak, new Truth([feed]), isOutbreak) with
        {
            Reproduction = fit?.Rows ?? [],
            IsFading = counts.FadingDays > 0,
            Outbreak = OutbreakPicture.Of(place, fit, isOutbreak),
        };
        return new LocationSummary(place.Location, null, lastDay, flags, picture) { Answers = answers };
    }

    /// <summary>
    /// The share of a distribution above a value, between its quantiles and no further out than they go.
    /// </summary>
    private static double ChanceAbove(double[] quantiles, double value)
    {
        int above = Array.FindIndex(quantiles, quantile => quantile > value);
        if (above <= 0)
        {
            return 1 - (above == 0 ? Quantiles.Levels[0] : Quantiles.Levels[^1]);
        }

        double position = (value - quantiles[above - 1]) / (quantiles[above] - quantiles[above - 1]);
        return 1 - double.Lerp(Quantiles.Levels[above - 1], Quantiles.Levels[above], position);
    }

    /// <summary>A stock says when people leave as much as when they are infected, so it has no R and no chains.</summary>
    private static bool IsStock(History history) => history.Scale.Measure == Measure.Stock;

    private bool IsOutbreak(PlaceOutlook place) =>
        place.History.Scale.Measure == Measure.Count
        && !IsCutShort
        && place.Nowcast.SilentPeriods == 0
        && !(IsSeasonal && place.History.Period.IsWeek)
        && OutbreakShape.Holds(place.Nowcast.Corrected);

    /// <summary>Null where there is no R up to the last date. A series that cannot be fitted still has its forecast.</summary>
    private ReproductionFit? FitReproduction(LocationNowcast counts, bool wholeSeries)
    {
        try
        {
            ReproductionFit? fit = ReproductionFit.Of(RenewalSeries.Of(counts), Disease, newestOnly: !wholeSeries);
            return fit is not null && fit.Curve.Newest.End == fit.Series.Data.Days ? fit : null;
        }
        catch (ModelException)
        {
            return null;
        }
    }

    private LocationPicture Picture(
        PlaceOutlook place,
        RecentTrend trend,
        PeakForecast? peak,
        Truth truth,
        bool isOutbreak
    )
    {
        History history = place.History;
        Period period = Outlook.Horizon.Period;
        Period latest = history.Period.AtLeastAWeek;
        History corrected = place.Nowcast.Corrected;
        var seasons = PastSeasons.Of(LogHistory.Of(corrected), peak?.Season);
        var intensity = Intensity.Of(seasons, count => place.Output(count, seasons.Period));
        bool isDetailed = Detailed.Contains(place.Location);
        QuantileForecast[] fan =
        [
            .. Outlook.ForecastsOf(place).Where(forecast => forecast.Unit.Target == Outlook.Horizon.Target),
        ];
        DateOnly recentEnd = period.LastOverBy(history.LastDay);
        bool hasDays = period.IsDay || history.Period.IsDay;
        double[] next = hasDays ? place.Output(place.SevenDays[0], latest) : fan[0].Values;
        double expected = history.InFileUnits(trend.Latest, latest);
        History published = place.Nowcast.Damage is null
            ? history
            : history.Rewrite(_ => history.Scale.ToCounts(history.AsRead));
        double reported = published == corrected ? trend.Latest : RecentTrend.Of(published).Latest;

        // A daily nowcast has no place on a chart of weeks.
        NowcastPeriod[] nowcast = period.Kind == history.Period.Kind ? [.. place.Nowcast.Periods] : [];
        return new LocationPicture(
            expected,
            trend.Growth,
            Reproduction: [],
            IsStock(history) ? null : RecentChains.Check(corrected).Text,
            Quantiles.Five(next),
            recentEnd,
            Recent(history, recentEnd, fromFirstCase: isOutbreak && isDetailed),
            fan[0].Unit.EndDate,
            Array.ConvertAll(fan, forecast => Quantiles.Five(forecast.Values)),
            Array.ConvertAll(fan, forecast => truth.Of(forecast.Unit))
        )
        {
            Reported = history.InFileUnits(reported, latest),
            ChanceOfRise = ChanceAbove(
                next,
                LeastRise(trend.IsCorrected ? history.InFileUnits(trend.Level, latest) : expected)
            ),
            Moves = [.. place.Effects.Where(effect => effect.Shifts.Length > 0).Select(Move)],
            NowcastEnds = Array.ConvertAll(nowcast, unsettled => unsettled.Date),
            Nowcast = Array.ConvertAll(nowcast, Levels),
            HasTrend = trend.HasCases && !trend.IsCorrected && double.IsFinite(trend.Growth),
            HasRisen = trend.HasRisen,
            IsBusy = trend.IsBusy,
            NextEnd = hasDays ? place.SevenDaysEnd : fan[0].Unit.EndDate,
            Intensity = intensity,
            Onset = intensity.EpidemicCount >= 0 ? Onset.Of(seasons, place, intensity.EpidemicCount) : null,
            Season = isDetailed ? SeasonPicture.Of(seasons, place, peak, Outlook.ReferenceDate, truth) : null,
            Context = isDetailed && !IsStock(history) ? TransmissionContext.Of(corrected, Disease) : null,
            Record = Records.GetValueOrDefault(place.Location),
        };

        // Quantiles of counts have fractions, but a rise takes a whole case.
        double LeastRise(double level) => history.Scale.Measure == Measure.Count ? level + 0.5 : level;

        SignalMove Move(SignalEffect effect)
        {
            return new SignalMove(effect.Name, effect.Weight, At(fan[0]), At(fan[Outlook.Horizon.Near.Count - 1]));

            double At(QuantileForecast forecast)
            {
                int step =
                    (forecast.Unit.EndDate.DaysAfter(history.LastDay) + (latest.UsualDays / 2)) / latest.UsualDays;
                return Math.Exp(effect.Shifts[Math.Clamp(step - 1, 0, effect.Shifts.Length - 1)][Quantiles.Median]) - 1;
            }
        }

        double[] Levels(NowcastPeriod unsettled) =>
            Array.ConvertAll(Quantiles.Five(Quantiles.Levels), level =>
                history.Scale.Output(unsettled.Quantile(level))
            );
    }

    private double[] Recent(History history, DateOnly end, bool fromFirstCase)
    {
        var known = new Truth([new CaseFeed(history.AsRead)]);
        (Period period, _) = Outlook.Horizon;
        int count = period.IsDay ? RecentDays : RecentPeriods;
        if (fromFirstCase)
        {
            DateOnly firstCase = history.Series.DateAt(
                Array.FindIndex(history.Series.Counts.ToArray(), cases => cases > 0)
            );
            count = Math.Max(1, 1 + period.Between(firstCase, end));
        }

        return Array.ConvertAll(period.Ends(period.EndOf(end, 1 - count), count), date =>
            known.Of(history.Location, Outlook.Horizon.Target, date)
        );
    }
}
