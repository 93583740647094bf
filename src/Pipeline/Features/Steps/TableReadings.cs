using FudanCcdc.Pipeline.Fits;

namespace FudanCcdc.Pipeline.Features;

/// <summary>What is read at each step from one place, or from the places pooled.</summary>
internal sealed record Readings(
    Timeline<RecentReading> Recent,
    Timeline<YearlyReading> Years,
    Timeline<SignalReading> Signal
)
{
    public static Readings None { get; } =
        new(Timeline<RecentReading>.Empty, Timeline<YearlyReading>.Empty, Timeline<SignalReading>.Empty);

    public Timeline<FittedReading> Fits { get; init; } = Timeline<FittedReading>.Empty;
}

/// <summary>All that the network can see of one place.</summary>
/// <param name="Steps">Its values.</param>
/// <param name="Holidays">What days off do to them. Its readings are made with that taken out.</param>
/// <param name="Own">Its readings.</param>
/// <param name="Table">What it shares with the other places.</param>
internal sealed record PlaceReadings(
    PlaceSteps Steps,
    Timeline<HolidayReading> Holidays,
    Readings Own,
    SharedReadings Table
);

/// <summary>What all places of a table have in common.</summary>
/// <param name="Grid">Its period, dates and disease. It holds no places.</param>
/// <param name="Pooled">The mean readings of its largest places; none for a place alone.</param>
/// <param name="Places">How many those are.</param>
internal sealed record SharedReadings(StepTable Grid, Readings Pooled, int Places);

/// <summary>
/// Reads a table for the network. A reading depends on nothing after its own step, so one pass serves a forecast, a
/// replay of the past and training. It is thread-safe.
/// </summary>
internal sealed class TableReadings
{
    private readonly StepTable table;
    private readonly InputSettings settings;
    private readonly HolidayEffects holidays;
    private readonly int first;
    private readonly Dictionary<int, Readings> ofPooled;
    private readonly SharedReadings shared;

    /// <param name="table">What is known.</param>
    /// <param name="settings">The network's.</param>
    /// <param name="firstOrigin">The first step that will be forecast from.</param>
    /// <param name="holidays">What the table's days off do.</param>
    public TableReadings(StepTable table, InputSettings settings, int firstOrigin, HolidayEffects holidays)
    {
        this.table = table;
        this.settings = settings;
        this.holidays = holidays;
        first = FirstStepSeen(firstOrigin);
        int[] largest = LargestPlaces(table, settings.MostPooled);
        ofPooled = largest.Zip(Cores.Map(largest, place => Read(place, holidays.Of(place), first))).ToDictionary();
        Readings pooled = largest.Length < 2 ? Readings.None : Pool([.. ofPooled.Values]);
        shared = new SharedReadings(table with { Places = [] }, pooled, largest.Length);
    }

    public StepTable Table => table;

    /// <summary>The indices of so many, without the total and those that have no case.</summary>
    public static int[] LargestPlaces(StepTable table, int most) =>
        [
            .. Enumerable
                .Range(0, table.Places.Count)
                .Where(place => place != table.Total && table.Places[place].Size > 0)
                .OrderByDescending(place => table.Places[place].Size)
                .Take(most),
        ];

    /// <summary>A place's readings, for the origins from a step on.</summary>
    public PlaceReadings Of(int place, int firstOrigin)
    {
        int from = FirstStepSeen(firstOrigin);
        Timeline<HolidayReading> effects = holidays.Of(place);
        Readings own =
            from >= first && ofPooled.TryGetValue(place, out Readings? known) ? known : Read(place, effects, from);
        return new PlaceReadings(table.Places[place], effects.From(from), own, shared);
    }

    /// <summary>The same with the mechanism's fits.</summary>
    public PlaceReadings Of(int place, int firstOrigin, WindowFitter fitter)
    {
        PlaceReadings readings = Of(place, firstOrigin);
        float[] logs = WithoutHolidays(place, holidays.Of(place));
        Timeline<FittedReading> fits = FittedReading.Of(logs, FirstStepSeen(firstOrigin), logs.Length, fitter);
        return readings with { Own = readings.Own with { Fits = fits } };
    }

    private int FirstStepSeen(int origin) => Math.Max(0, origin + 1 - settings.PastSteps);

    private float[] WithoutHolidays(int place, Timeline<HolidayReading> effects)
    {
        float[] logs = [.. table.Places[place].Logs];
        for (int step = 0; step < logs.Length; step++)
        {
            logs[step] -= effects[step].Effect;
        }

        // A dip that the nowcast took for missing reports has been filled once already.
        float lift = table.Places[place].TailLift;
        if (lift > 0 && logs.Length > 0)
        {
            float dip = Math.Max(0, -effects[logs.Length - 1].Effect);
            logs[^1] -= Math.Min(lift, dip);
        }

        return logs;
    }

    private Readings Read(int place, Timeline<HolidayReading> effects, int from)
    {
        float[] logs = WithoutHolidays(place, effects);
        Timeline<YearlyReading> years = YearlyReading.Of(logs, table, settings);
        return new Readings(
            RecentReading.Of(logs, years, from, table, settings),
            years.From(from),
            SignalReading.Of(logs, table.Places[place].Signal, from, settings)
        );
    }

    private Readings Pool(Readings[] places)
    {
        Timeline<RecentReading>[] recent = Array.ConvertAll(places, place => place.Recent);
        Timeline<YearlyReading>[] years = Array.ConvertAll(places, place => place.Years);
        Timeline<SignalReading>[] signals = Array.ConvertAll(places, place => place.Signal);
        int end = table.Length;
        return new Readings(
            Timeline<RecentReading>.Pooled(recent, (first, end), WeightNow),
            Timeline<YearlyReading>.Pooled(years, (first, end + table.Period.InYear), UsualWeight),
            Timeline<SignalReading>.Pooled(signals, (first, end + 1), (place, step) => WeightNow(place, step - 1))
        );

        float WeightNow(int place, int step) => Weight(recent[place][step].Log + recent[place][step].ToYear);

        float UsualWeight(int place, int step) => Weight(years[place][step].Usual);
    }

    /// <summary>A place with next to no cases says next to nothing.</summary>
    private float Weight(float log) =>
        MathF.Pow((float)LogHistory.ToCount(log) + settings.Stillness, settings.PoolingPower);
}
