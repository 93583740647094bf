namespace FudanCcdc.Pipeline.Features;

/// <summary>How far one signal counts.</summary>
/// <param name="Name">The signal.</param>
/// <param name="Weight">From 0 to 1, by how closely it has moved with the counts. Several signals share that.</param>
/// <param name="IsCurrent">Whether it is recent enough to be used at all.</param>
internal sealed record SignalUse(string Name, double Weight, bool IsCurrent);

/// <summary>Lays a panel's signals beside its counts. Several become one index, in which each counts by its trust.</summary>
internal sealed class SignalSteps
{
    /// <summary>More negative values than this share are a scale such as Celsius, and not corrections.</summary>
    private const double ShareOfCorrections = 0.03;

    /// <summary>A period may lack one part in so many of a finer signal.</summary>
    private const int PartsForOneLacking = 10;

    /// <summary>The log of a signal's rises over the counts' is held within this, as it is in training.</summary>
    private const float LargestSwing = 0.35f;

    /// <param name="panel">The counts and their signals.</param>
    /// <param name="table">The counts by step.</param>
    /// <param name="settings">The network's.</param>
    public SignalSteps(Panel panel, StepTable table, InputSettings settings)
    {
        IReadOnlyList<KnownSignal> signals = panel.Surroundings.Signals;
        float[][][] logs = [.. signals.Select(signal => Familiar(LogsByPlace(signal, panel, table), table, settings))];
        bool[] areCurrent = Array.ConvertAll(logs, places =>
            places.Zip(table.Places).Any(place => LeadOf(place.Second, place.First) >= -1)
        );
        double[] trusts =
        [
            .. logs.Zip(areCurrent, (places, isCurrent) => isCurrent ? Trust(places, table, settings) : 0),
        ];

        // The network discounts a weak signal by itself, so in an index one must count for next to nothing.
        double[] shares = Array.ConvertAll(trusts, trust =>
            trust * trust / Math.Max(double.Epsilon, trusts.Sum(other => other * other))
        );
        Uses =
        [
            .. signals.Select(
                (signal, index) => new SignalUse(signal.Name, shares[index] * trusts[index], areCurrent[index])
            ),
        ];
        int[] used = [.. Enumerable.Range(0, signals.Count).Where(index => trusts[index] > 0)];
        Table = used.Length == 0 ? table : table with { Places = [.. table.Places.Select(WithSignal)] };

        PlaceSteps WithSignal(PlaceSteps place, int index) =>
            place with
            {
                Signal = used is [int only]
                    ? logs[only][index]
                    : Index([.. used.Select(signal => (logs[signal][index], shares[signal]))]),
            };
    }

    /// <summary>The counts with the signal.</summary>
    public StepTable Table { get; }

    public SignalUse[] Uses { get; }

    /// <summary>The steps by which most places' signal is newer than their counts: −1, 0 or 1.</summary>
    public int Lead
    {
        get
        {
            int[] leads =
            [
                .. Table.Places.Select(place => LeadOf(place, place.Signal)).Where(lead => lead >= -1).Order(),
            ];
            return leads.Length == 0 ? 0 : Math.Min(1, leads[leads.Length / 2]);
        }
    }

    private static int LeadOf(PlaceSteps place, float[] signal) =>
        Array.FindLastIndex(signal, float.IsFinite) is >= 0 and int last ? last - place.LastKnown : int.MinValue;

    /// <summary>The square of the mean correlation of its rises with those of the largest places' counts.</summary>
    private static double Trust(float[][] signal, StepTable table, InputSettings settings)
    {
        float agreement = MeanReading(signal, table, settings, reading => reading.Agreement);
        return Math.Pow(Math.Max(0, agreement), 2);
    }

    /// <summary>
    /// Scales a signal that swings far more or less than the counts, and lends it to places that lack it.
    /// </summary>
    private static float[][] Familiar(float[][] signal, StepTable table, InputSettings settings)
    {
        float swing = MeanReading(signal, table, settings, reading => reading.Swing);
        float power = MathF.Exp(Math.Clamp(swing, -LargestSwing, LargestSwing) - swing);
        float[][] scaled = Array.ConvertAll(signal, logs => Array.ConvertAll(logs, log => power * log));
        (float[], double)[] lenders = [.. PlacesWith(signal, table, settings).Select(place => (scaled[place], 1.0))];
        float[] pooled = lenders.Length == 0 ? [] : Index(lenders);
        return
        [
            .. scaled.Zip(table.Places, (logs, place) =>
                logs.Length > 0 ? logs : [.. pooled.Take(place.Logs.Length + 1)]
            ),
        ];
    }

    /// <summary>The largest places whose signal is current.</summary>
    private static IEnumerable<int> PlacesWith(float[][] signal, StepTable table, InputSettings settings) =>
        TableReadings
            .LargestPlaces(table, int.MaxValue)
            .Concat(table.Total < 0 ? [] : [table.Total])
            .Where(place => LeadOf(table.Places[place], signal[place]) >= -1)
            .Take(settings.MostPooled);

    private static float MeanReading(
        float[][] signal,
        StepTable table,
        InputSettings settings,
        Func<SignalReading, float> part
    )
    {
        return PlacesWith(signal, table, settings).Select(Latest).Select(part).DefaultIfEmpty().Average();

        SignalReading Latest(int place)
        {
            int last = Array.FindLastIndex(signal[place], float.IsFinite);
            return SignalReading.Of(table.Places[place].Logs, signal[place], last, settings)[last];
        }
    }

    /// <summary>The running sum of the weighted mean growth, so that a signal that begins or ends makes no jump.</summary>
    private static float[] Index((float[] Logs, double Weight)[] signals)
    {
        var index = new float[signals.Max(signal => signal.Logs.Length)];
        double level = 0;
        for (int step = 0; step < index.Length; step++)
        {
            double sum = 0;
            double weights = 0;
            foreach ((float[] logs, double weight) in signals)
            {
                float growth = logs.At(step) - logs.At(step - 1);
                sum += weight * growth.OrZero();
                weights += float.IsNaN(growth) ? 0 : weight;
            }

            level += weights > 0 ? sum / weights : 0;
            index[step] = weights > 0 ? (float)level : float.NaN;
        }

        return index;
    }

    /// <summary>A signal of one series that names no place, or names the total, is taken for every place.</summary>
    private static float[][] LogsByPlace(KnownSignal signal, Panel panel, StepTable table)
    {
        bool isOfWhole =
            signal.Nowcasts.Count == 1
            && signal.SeriesOfPlace.Index().All(place => place.Item < 0 || place.Index == table.Total);
        return Cores.Map([.. signal.SeriesOfPlace.Index()], place =>
            isOfWhole || place.Item >= 0
                ? Beside(
                    panel.Logs[place.Index],
                    table.Places[place.Index].Logs.Length,
                    signal.Nowcasts[isOfWhole ? 0 : place.Item].Corrected
                )
                : []
        );
    }

    /// <summary>A signal in a place's own periods, up to the one after its last: the mean of the values centred in each.</summary>
    private static float[] Beside(LogHistory counts, int steps, History signal)
    {
        if (counts.Length == 0 || signal.Length == 0)
        {
            return [];
        }

        double[] values = AboveZero(signal.Series.SpreadAfterOpening());
        var sums = new Evidence[steps + 1];
        for (int index = 0; index < values.Length; index++)
        {
            DateOnly middle = signal.Series.DateAt(index).AddDays(-(signal.Period.UsualDays / 2));
            int step = steps - 1 + counts.Period.Between(counts.LastDay, middle);
            if (step >= 0 && step < sums.Length && values[index] >= 0)
            {
                sums[step] += new Evidence(values[index], 1);
            }
        }

        int parts = Math.Max(1, counts.Period.UsualDays / signal.Period.UsualDays);
        int enough = parts - (parts / PartsForOneLacking);
        return Array.ConvertAll(sums, sum =>
            sum.Bottom >= enough ? LogHistory.ToLog(parts * sum.Top / sum.Bottom) : float.NaN
        );
    }

    private static double[] AboveZero(double[] values)
    {
        double[] known = Array.FindAll(values, double.IsFinite);
        if (known.Count(value => value < 0) <= Math.Max(2, ShareOfCorrections * known.Length))
        {
            return values;
        }

        // A whole range's room below the lowest value keeps the log nearly straight.
        double shift = known.Max() - (2 * known.Min());
        return Array.ConvertAll(values, value => value + shift);
    }
}
