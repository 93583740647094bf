using System.Collections.Concurrent;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// Whole futures drawn from an outlook, for samples, changes and peaks. Paths of the same number are one future for all
/// places: they share a part of their error, and a total's is the sum of its parts'. It is thread-safe.
/// </summary>
/// <param name="outlook">The forecast.</param>
/// <param name="seed">Fixes the draws.</param>
internal sealed class SamplePaths(Outlook outlook, int seed = 0)
{
    /// <summary>The paths behind a forecast's own peaks, thresholds and what-ifs.</summary>
    public const int UsualCount = 500;

    /// <summary>
    /// The deviates that all places have in common, by period and then path, for as far as any model reaches. Weeks have
    /// a set for each grade of <see cref="OwnNoise"/>.
    /// </summary>
    private static readonly ConcurrentDictionary<(Copula, int Count, int? Grade), double[][]> Usual = new();

    private readonly ConcurrentDictionary<(Copula, int Count, int? Grade), double[][]> common =
        seed == 0 ? Usual : new();
    private readonly ConcurrentDictionary<int, Lazy<Func<string, double[][]?>>> reconciled = new();

    private readonly ConcurrentDictionary<(int Count, int Periods), Lazy<double[][]>> sums = new();
    private readonly Lazy<double[]> shares = new(() => SharedErrorsOf(outlook));
    private readonly DateOnly newest = LogHistory.LastDayOf(outlook.Panel.Logs);
    private readonly Lazy<PastDraws> pastDraws = new(() => new PastDraws(outlook.Reported));

    /// <summary>Paths for a user to combine with others. Other counts, or another seed, give independent ones.</summary>
    public static SamplePaths OfSamples(Outlook outlook, int seed)
    {
        var hash = new System.IO.Hashing.XxHash32(seed);
        foreach (History history in outlook.Reported.Histories)
        {
            hash.Append(System.Runtime.InteropServices.MemoryMarshal.AsBytes(history.AsRead.Counts.Span));
        }

        return new SamplePaths(outlook, (int)(hash.GetCurrentHashAsUInt32() >> 1));
    }

    /// <summary>One place's counts by period and then path, for a question about it alone. It is far quicker.</summary>
    public static double[][] Alone(PlaceOutlook place, int periods) =>
        Counts(
            place,
            NoiseGrades(place)
                .Take(periods)
                .Select((grade, step) => CommonDeviates(Usual, seed: 0, Copula.Of(place), UsualCount, grade)[step])
        );

    /// <summary>
    /// By path and then period, in the file's own unit. A past period is its nowcast, and an unknown one is NaN. The
    /// same location always gets the same draws.
    /// </summary>
    public double[][] Of(PlaceOutlook place, IReadOnlyList<DateOnly> periodEnds, int count)
    {
        // One draw serves every period that is past.
        double[] past = Copula.Of(place).Draw(count, RandomOf(place)).First();
        double[][] ahead = Ahead(place, place.IndexOf(periodEnds.Max()) + 1, count);
        return InFileUnits(place, [.. periodEnds.Select(Draws)]);

        double[] Draws(DateOnly end)
        {
            double[]? nowcast = place.IndexOf(end) < 0 ? place.CountsOf(end) : null;
            return nowcast is not null
                ? Array.ConvertAll(past, deviate => Quantiles.CountAt(nowcast, deviate))
                : ahead.ElementAtOrDefault(place.IndexOf(end)) ?? [.. Enumerable.Repeat(double.NaN, count)];
        }
    }

    /// <summary>
    /// The same over a season's periods, in order. Past ones may be revised, and unreported ones are drawn.
    /// </summary>
    public double[][] OfSeason(PlaceOutlook place, DateOnly[] season, int count)
    {
        double[][] ahead = Ahead(place, place.IndexOf(season[^1]) + 1, count);
        double[] unknown = [.. Enumerable.Repeat(double.NaN, count)];
        double[][] periods = WithPast(place, season[0], ahead, count);
        return InFileUnits(place, [.. season.Select((_, index) => periods.ElementAtOrDefault(index) ?? unknown)]);
    }

    /// <summary>
    /// Counts by period and then path, from the period that holds a day to the last of some that lie ahead.
    /// </summary>
    public double[][] WithPast(PlaceOutlook place, DateOnly first, double[][] ahead, int count) =>
        [.. pastDraws.Value.From(place, first, count), .. ahead.Skip(place.IndexOf(first))];

    /// <summary>Counts within the horizon, by period and then path, which add up in a hierarchy.</summary>
    public double[][] InHorizon(PlaceOutlook place, int count)
    {
        DateOnly last = outlook.Horizon.EndDate(outlook.ReferenceDate, outlook.Horizon.Count);
        double[][]? paths = outlook.Reconciliation is JointDraws margins
            ? reconciled.GetOrAdd(count, _ => new(() => margins.Paths(last, count, seed))).Value(place.Location)
            : null;
        return paths ?? Ahead(place, place.InHorizon, count);
    }

    /// <summary>Joint counts by period and then path.</summary>
    public double[][] Ahead(PlaceOutlook place, int periods, int count)
    {
        periods = Math.Clamp(periods, 0, place.Ahead.Length);
        if (outlook.Reconciliation is KeptParts parts && ReferenceEquals(place.Nowcast, parts.Total?.Nowcast))
        {
            return sums.GetOrAdd((count, periods), _ =>
                new(() => parts.SumOfPaths(periods, count, (part, steps) => Ahead(part, steps, count)))
            ).Value;
        }

        IEnumerable<double[]> trends = Copula.Of(place).Draw(count, RandomOf(place, stream: 1));
        IEnumerable<double[]> noises = Copula.PureNoise.Draw(count, RandomOf(place, stream: 2));

        // A late place shares the error of the same date, not of the same step.
        int late = Math.Max(0, place.IndexOf(newest.AddDays(1)));
        return Counts(place, NoiseGrades(place).Take(periods).Zip(trends, noises).Select(Deviates));

        double[] Deviates((int? Grade, double[] Trend, double[] Noise) drawn, int step)
        {
            double[] own = WithNoise(drawn.Trend, drawn.Noise, drawn.Grade);
            double[] shared = CommonDeviates(common, seed, Copula.Of(place), count, drawn.Grade)[
                Math.Max(0, step - late)
            ];
            return Copula.Joined(own, shared, shares.Value[Math.Clamp(step - late, 0, shares.Value.Length - 1)]);
        }
    }

    /// <summary>By step ahead. Days and months have none, since their copulas hold their noise.</summary>
    public static IEnumerable<int?> NoiseGrades(PlaceOutlook place) =>
        place.Period.IsWeek ? OwnNoise.GradesOf(place).Cast<int?>() : Enumerable.Repeat<int?>(null, Period.Week.InYear);

    private static double[] WithNoise(double[] trend, double[] noise, int? grade) =>
        grade is null ? trend : Copula.Joined(trend, noise, OwnNoise.ShareOf(grade.Value));

    private static double[][] CommonDeviates(
        ConcurrentDictionary<(Copula, int, int?), double[][]> known,
        int seed,
        Copula copula,
        int count,
        int? grade
    ) => known.GetOrAdd((copula, count, grade), _ =>
        {
            if (grade is null)
            {
                return [.. copula.Draw(count, new Random(seed)).Take(Period.Week.InYear)];
            }

            IEnumerable<double[]> noises = Copula.PureNoise.Draw(count, new Random(seed ^ 1));
            return
            [
                .. CommonDeviates(known, seed, copula, count, grade: null)
                    .Zip(noises, (trend, noise) => WithNoise(trend, noise, grade)),
            ];
        });

    private static double[][] Counts(PlaceOutlook place, IEnumerable<double[]> deviates) =>
        [
            .. place.Ahead.Zip(deviates, (quantiles, period) =>
                Array.ConvertAll(period, deviate => place.AsReported(Quantiles.CountAt(quantiles, deviate)))
            ),
        ];

    private static double[][] InFileUnits(PlaceOutlook place, double[][] byPeriod) =>
        [
            .. Enumerable
                .Range(0, byPeriod[0].Length)
                .Select(path => Array.ConvertAll(byPeriod, period => place.Output(period[path], place.Period))),
        ];

    private Random RandomOf(PlaceOutlook place, int stream = 0) =>
        new(place.Location.Aggregate(17 + stream, (hash, letter) => unchecked((31 * hash) + letter)) ^ seed);

    /// <summary>By step ahead. The last holds for any later ones.</summary>
    private static double[] SharedErrorsOf(Outlook outlook) =>
        outlook.Reconciliation is KeptParts { Total: not null } parts
            ? parts.SharedErrors(LogHistory.LastDayOf(outlook.Panel.Logs).AddDays(1))
            : [SharedError.Of(outlook.Panel)];
}
