using System.Numerics.Tensors;

namespace FudanCcdc.Pipeline.Features;

/// <summary>
/// How a companion signal departs from the counts in the newest week that both have, on the log scale.
/// </summary>
/// <param name="Gap">The signal's rise over the four weeks before, less the counts'.</param>
/// <param name="GrowthGap">The same over the one week before.</param>
/// <param name="Rise">The signal's own rise over those four weeks.</param>
/// <param name="Ahead">Its growth in the week after the counts' last; 0 if that is not known.</param>
internal readonly record struct Departure(float Gap, float GrowthGap, float Rise, float Ahead);

/// <summary>
/// A companion signal beside a file's places in one week. It may be a week behind the counts, or a week ahead.
/// </summary>
internal sealed class CompanionSection
{
    /// <summary>
    /// The two measures are compared over this many weeks, each of which counts this share of the next.
    /// </summary>
    private const int WeeksCompared = 52;
    private const float WeeklyDiscount = 0.96f;
    private const int WeeksOfMean = 4;
    private const int FewestWeeks = 8;

    /// <summary>Keeps the correlation of two series that hardly move near 0.</summary>
    private const float Stillness = 0.05f;

    /// <summary>
    /// Of the weeks past the first half year, this share of the worst is left out, if their gap is over the second
    /// number. So a change of reporting cannot hide a good signal, and a short likeness is not flattered.
    /// </summary>
    private const float ShareLeftOut = 0.35f;
    private const float LargeGap = 0.35f;

    private readonly CrossSection file;
    private LogHistory?[] signal;

    private CompanionSection(CrossSection file, LogHistory?[] signal, int lead, (int Place, float Weight)[] pooled)
    {
        (this.file, this.signal, Lead) = (file, signal, lead);
        float total = pooled.Sum(place => place.Weight);
        Departure[] each = Array.ConvertAll(pooled, place => Own(place.Place)!.Value);
        Pooled = new Departure(
            Mean(own => own.Gap),
            Mean(own => own.GrowthGap),
            Mean(own => own.Rise),
            Mean(own => own.Ahead)
        );
        Places = pooled.Length;
        Weeks = Math.Min(
            WeeksCompared,
            pooled.Max(place => Math.Min(signal[place.Place]!.Value.Length, file.Places[place.Place].Length))
                - WeeksOfMean
        );
        (Moments shared, Moments local) = (new(), new());
        float[] shares = Array.ConvertAll(pooled, place => place.Weight / total);
        Rises[] weeks =
        [
            .. Enumerable
                .Range(0, Weeks)
                .Select(back => new Rises(
                    back,
                    shares,
                    Array.ConvertAll(pooled, place => RiseOf(file.Places[place.Place], back + CountsBack)),
                    Array.ConvertAll(pooled, place => RiseOf(signal[place.Place]!.Value, back + SignalBack))
                )),
        ];
        int leftOut = (int)(ShareLeftOut * Math.Max(0, Weeks - (WeeksCompared / 2)));
        foreach (
            Rises week in weeks
                .OrderByDescending(week => week.Gap)
                .Where((week, rank) => rank >= leftOut || week.Gap < LargeGap)
        )
        {
            float weight = MathF.Pow(WeeklyDiscount, week.Back);
            shared.Add(week.MeanCount, week.MeanSignal, weight);
            for (int index = 0; index < pooled.Length; index++)
            {
                local.Add(
                    week.Counts[index] - week.MeanCount,
                    week.Signals[index] - week.MeanSignal,
                    weight * shares[index]
                );
            }
        }

        (Agreement, LocalAgreement, Swing) = (
            shared.Correlation,
            local.Correlation,
            MathF.Log(shared.Second / shared.First)
        );

        float Mean(Func<Departure, float> of) => each.Zip(pooled, (own, place) => place.Weight * of(own)).Sum() / total;
    }

    /// <summary>The weeks by which the signal is newer than the counts: −1, 0 or 1.</summary>
    public int Lead { get; }

    /// <summary>The mean over the places that have it, and how many they are.</summary>
    public Departure Pooled { get; }

    public int Places { get; }

    /// <summary>The weeks over which the two were compared.</summary>
    public int Weeks { get; }

    /// <summary>The correlation of the two measures' pooled rises.</summary>
    public float Agreement { get; }

    /// <summary>
    /// That of how each place's rises differ from those. Another disease of the same season has little.
    /// </summary>
    public float LocalAgreement { get; }

    /// <summary>The log of the variance of the signal's pooled rises over that of the counts'.</summary>
    public float Swing { get; }

    private int CountsBack => Math.Max(0, -Lead);

    private int SignalBack => Math.Max(0, Lead);

    /// <summary>Null if no place has a signal that is recent and long enough.</summary>
    public static CompanionSection? Of(CrossSection file, LogHistory?[] signal, (int Place, float Weight)[] pooled)
    {
        if (LeadOf(signal, file.LastDay) is not int lead)
        {
            return null;
        }

        DateOnly end = Period.Week.Shift(file.LastDay, lead);
        LogHistory?[] usable =
        [
            .. signal.Select(
                (own, place) =>
                    own?.Until(end) is { Length: >= FewestWeeks } cut
                    && cut.LastDay == end
                    && file.IsCurrent(place)
                    && file.Places[place].Length >= FewestWeeks
                        ? cut
                        : (LogHistory?)null
            ),
        ];
        (int Place, float Weight)[] having = Array.FindAll(pooled, place => usable[place.Place] is not null);

        // A signal may be known only for the total, which is not pooled.
        having =
            having.Length > 0
                ? having
                :
                [
                    .. Enumerable
                        .Range(0, usable.Length)
                        .Where(place => usable[place] is not null)
                        .Take(1)
                        .Select(place => (place, 1f)),
                ];
        return having.Length == 0 ? null : new CompanionSection(file, usable, lead, having);
    }

    /// <summary>The weeks by which most places' signal is newer than a week; null if it is too old to use.</summary>
    public static int? LeadOf(LogHistory?[] signal, DateOnly week)
    {
        int[] leads =
        [
            .. signal
                .OfType<LogHistory>()
                .Where(own => own.Length > 0)
                .Select(own => Math.Min(1, own.Period.Between(week, own.LastDay)))
                .Where(lead => lead >= -1)
                .Order(),
        ];
        return leads.Length == 0 ? null : leads[leads.Length / 2];
    }

    /// <summary>The same, with no place told of its own signal.</summary>
    public CompanionSection PooledOnly()
    {
        var copy = (CompanionSection)MemberwiseClone();
        copy.signal = new LogHistory?[signal.Length];
        return copy;
    }

    /// <summary>Null for a place without it.</summary>
    public LogHistory? SignalOf(int place) => signal[place];

    public Departure? Own(int place)
    {
        if (signal[place] is not LogHistory own)
        {
            return null;
        }

        LogHistory counts = file.Places[place];
        float rise = RiseOf(own, SignalBack);
        return new Departure(
            rise - RiseOf(counts, CountsBack),
            own.Growth(SignalBack) - counts.Growth(CountsBack),
            rise,
            Lead > 0 ? own.Growth(0) : 0
        );
    }

    private static float RiseOf(LogHistory history, int back)
    {
        float sum = 0;
        for (int earlier = 1; earlier <= WeeksOfMean; earlier++)
        {
            sum += history.Log(back + earlier);
        }

        return history.Log(back) - (sum / WeeksOfMean);
    }

    /// <summary>Each place's rise in one week, by both measures.</summary>
    private sealed record Rises(int Back, float[] Shares, float[] Counts, float[] Signals)
    {
        public float MeanCount { get; } = TensorPrimitives.Dot(Shares, Counts);

        public float MeanSignal { get; } = TensorPrimitives.Dot(Shares, Signals);

        public float Gap => Math.Abs(MeanSignal - MeanCount);
    }

    private sealed class Moments
    {
        private float both;

        public float First { get; private set; } = Stillness;

        public float Second { get; private set; } = Stillness;

        public float Correlation => both / MathF.Sqrt(First * Second);

        public void Add(float first, float second, float weight)
        {
            both += weight * first * second;
            First += weight * first * first;
            Second += weight * second * second;
        }
    }
}
