using System.Collections.Concurrent;
using FudanCcdc.Pipeline.Features;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// What companion signals add to any model's forecast. Each kind of <see cref="SignalAdvice"/> is taken as far as it
/// would have helped in the file's last weeks.
/// </summary>
internal sealed class SignalEffects
{
    private const int WeeksJudged = 40;
    private const int PlacesJudged = 20;

    /// <summary>
    /// The weight of the network's advice that all signals share before they are judged. A gap starts with none.
    /// </summary>
    private const double PriorWeight = 0.9;

    /// <summary>The SDs of those priors, and the limit of each weight.</summary>
    private const double NetworkDoubt = 0.35;
    private const double GapDoubt = 0.1;
    private const double MostWeight = 2;

    /// <summary>
    /// A signal is wholly like the counts from this trust on, and this agreement between single places.
    /// </summary>
    private const double FullTrust = 0.6;
    private const double FullLocalAgreement = 0.3;

    /// <summary>Fewer places than this show nothing of that.</summary>
    private const int FewestPlaces = 5;

    /// <summary>The share of the network's change in spread that is taken.</summary>
    private const double SpreadTaken = 0.5;

    private readonly IReadOnlyList<SignalTable> signals;
    private readonly PairedWeeks paired;
    private readonly LogHistory?[][] series;
    private readonly DateOnly lastWeek;
    private readonly ConcurrentDictionary<DateOnly, Lazy<SignalWeek>> weeks = new();

    // By signal: the weight of the network's advice, and that of the gap.
    private readonly double[][] pooledWeights;
    private readonly double[][] ownWeights;

    public SignalEffects(Panel panel, IReadOnlyList<SignalTable> signals)
    {
        this.signals = signals;
        paired = new PairedWeeks(panel);
        series = [.. signals.Select(paired.Of)];
        lastWeek = LogHistory.LastDayOf(paired.Counts);
        double[] likeness = Array.ConvertAll(On(lastWeek).Signals, Likeness);
        Adviser[] advisers =
        [
            .. likeness.SelectMany(own =>
                (Adviser[])
                    [
                        new(PriorWeight * own / Math.Max(1, likeness.Sum()), NetworkDoubt * own, MostWeight * own),
                        new(0, GapDoubt * own, MostWeight * own),
                    ]
            ),
        ];
        (Advice Pooled, Advice Own)[][] past = Replay();
        double[] shared = EarnedWeights.Of(Each(advice => advice.Pooled), advisers, EarnedWeights.ErrorsOfSharedAdvice);
        double[] own = EarnedWeights.Of(
            Each(advice => advice.Own with { Trial = advice.Pooled.Taken(shared) }),
            advisers,
            EarnedWeights.ErrorsOfOwnAdvice
        );
        (pooledWeights, ownWeights) = ([.. shared.Chunk(2)], [.. own.Chunk(2)]);

        Advice[][] Each(Converter<(Advice Pooled, Advice Own), Advice> part) =>
            Array.ConvertAll(past, week => Array.ConvertAll(week, part));
    }

    public SignalEffect[] For(int place)
    {
        SignalWeek week = On(paired.Counts[place].LastDay);
        (_, SignalAdvice[] pooled, SignalAdvice[] own) = week.Plain.IsCurrent(place)
            ? week.Advise(place)
            : ([], [], []);
        return
        [
            .. signals.Select(
                (signal, index) =>
                    new SignalEffect(
                        signal.Name,
                        pooledWeights[index].Sum(),
                        IsCurrent: On(lastWeek).Signals[index] is not null,
                        pooled.Length == 0 || week.Signals[index] is null
                            ? []
                            :
                            [
                                .. Taken(pooled[index], pooledWeights[index])
                                    .Zip(Taken(own[index], ownWeights[index]), Sum),
                            ]
                    )
            ),
        ];

        static double[] Sum(double[] one, double[] other) => [.. one.Zip(other, (first, second) => first + second)];
    }

    /// <summary>
    /// From 0 to 1. It bounds a signal's weight, so that one of another disease cannot earn much by chance.
    /// </summary>
    private static double Likeness(CompanionSection? signal)
    {
        if (signal is null)
        {
            return 0;
        }

        double local = signal.Places < FewestPlaces ? 1 : Math.Clamp(signal.LocalAgreement / FullLocalAgreement, 0, 1);
        return Math.Min(1, CompanionBlock.Trust(signal) / FullTrust) * local * local;
    }

    private static double[][] Taken(SignalAdvice advice, double[] weights) =>
        Array.ConvertAll(advice.Network, step =>
            Array.ConvertAll(step, shift =>
                (weights[0] * double.Lerp(step[Quantiles.Median], shift, SpreadTaken)) + (weights[1] * advice.Gap)
            )
        );

    private SignalWeek On(DateOnly day) =>
        weeks.GetOrAdd(day, _ => new(() => new SignalWeek(paired, day, series))).Value;

    /// <summary>Each past week sees a signal as late or as early as it is now.</summary>
    private (Advice Pooled, Advice Own)[][] Replay()
    {
        int?[] leads = Array.ConvertAll(series, signal => CompanionSection.LeadOf(signal, lastWeek));
        var cuts = new ConcurrentDictionary<DateOnly, SignalWeek>();
        return PastWeek.Replay(
            paired.Counts,
            WeeksJudged,
            day => cuts.GetOrAdd(day, AsThen).Plain,
            Judge,
            PlacesJudged
        );

        SignalWeek AsThen(DateOnly day) =>
            new(
                paired,
                day,
                series.Zip(leads, (signal, lead) =>
                    Array.ConvertAll(signal, place =>
                        lead is null ? null : place?.Until(Period.Week.Shift(day, lead.Value))
                    )
                )
            );

        IEnumerable<(Advice, Advice)> Judge(PastWeek past)
        {
            SignalWeek week = cuts[past.File.LastDay];
            if (week.Signals.All(signal => signal is null))
            {
                yield break;
            }

            (double[][] forecast, SignalAdvice[] pooled, SignalAdvice[] own) = week.Advise(past.Place);
            foreach (int step in past.Steps)
            {
                Trial trial = past.TrialOf(step, forecast[step]);
                yield return (
                    new Advice(trial, [.. pooled.SelectMany(advice => advice.At(step))]),
                    new Advice(trial, [.. own.SelectMany(advice => advice.At(step))])
                );
            }
        }
    }
}
