using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>Decides how far back a forecast's track record goes, and replays it.</summary>
internal sealed record TrackRecordStep(IModel Model, CaseTable Data, Outlook Outlook, int Seed)
{
    private const int UsualWeeks = 8;
    private const int MostWeeks = 104;

    /// <summary>Each week replayed weighs the signals anew.</summary>
    private const int WeeksWithSignals = 4;

    /// <summary>
    /// Each week replayed costs about as much as the forecast, so larger files must ask for a record.
    /// </summary>
    private const int MostWeeklyLocations = 100;
    private const int MostDailyLocations = 10;

    public (Dictionary<string, TrackRecord> Records, string Note) Run(int? askedWeeks, IReadOnlyList<CaseFeed> feeds)
    {
        Period step = Outlook.Horizon.Period.AtLeastAWeek;
        bool isQuick =
            !Model.Learns && Data.AllFeeds.Count <= (Data.Period.IsDay ? MostDailyLocations : MostWeeklyLocations);
        int usual = Data.Signals.Count > 0 ? WeeksWithSignals : UsualWeeks;
        int weeks = Settings.InRange(askedWeeks, nameof(ForecastOptions.TrackRecordWeeks), 0, MostWeeks)
            ?? (isQuick ? usual : 0);
        if (weeks == 0)
        {
            return (
                [],
                $"Give --track-record {UsualWeeks} to see how this model would have done in recent {step.Name}s."
            );
        }

        DateOnly[] origins =
        [
            .. Enumerable.Range(-weeks, weeks).Select(back => step.Shift(Outlook.ReferenceDate, back)),
        ];
        var test = new Backtest(Data with { Feeds = feeds }, origins, Outlook.Horizon.Near)
        {
            FirstSeed = Seed,
            TrainingData = [Data],
        };
        if (test.LookAhead(Model) is string leak)
        {
            return ([], $"There is no fair track record: {leak}.");
        }

        var known = new Truth(Outlook.Places.Select(place => new CaseFeed(InFileUnits(place.Nowcast.Corrected))));
        string note =
            $"The model was run again from each of the last {weeks.Of(step.Name)}, with what was known then. "
            + $"Outcomes are as known now, and the newest are nowcasts. So few {step.Name}s are only a rough guide.";
        return (TrackRecord.Replay(Model, test, known), note);
    }

    private static CaseSeries InFileUnits(History history) =>
        history.Series with
        {
            Counts = Array.ConvertAll(history.Series.Counts.ToArray(), history.Scale.FromCount),
            Measure = history.Scale.Measure,
        };
}
