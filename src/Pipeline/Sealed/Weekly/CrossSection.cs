using System.Collections.Concurrent;
using System.Numerics.Tensors;
using FudanCcdc.Mechanistic.Weekly;
using FudanCcdc.Pipeline.Fits;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>
/// A file's places in one week, each known up to that week. What is pooled is weighted by the square root of a
/// place's size, and leaves out a row that is the total of the others. It is thread-safe.
/// </summary>
internal sealed class CrossSection
{
    /// <summary>Only the largest places are pooled, so that the work grows with the file and no faster.</summary>
    private const int MostPooled = 200;

    /// <summary>The seasonal fit reads five years of each place, and this many places determine it well.</summary>
    private const int MostInSeasonalFit = 24;

    private const int SizeWeeks = 26;

    private readonly Dictionary<int, (float Weight, PlaceSignals Signals)> pooled = [];
    private readonly PlaceSignals weightedSum;
    private readonly float totalWeight;
    private readonly ConcurrentDictionary<int, float[]> changes = new();
    private readonly Lazy<LogHistory> curve;
    private readonly Lazy<WindowFits> fits;
    private readonly Lazy<SeasonalTransmission> transmission;

    /// <param name="places">Histories, which may go on past the week.</param>
    /// <param name="lastDay">The day on which the week ends.</param>
    /// <param name="total">The index of the total row, or −1.</param>
    /// <param name="fitter">What fits the mechanistic models.</param>
    public CrossSection(IReadOnlyList<LogHistory> places, DateOnly lastDay, int total, WindowFitter fitter)
    {
        LastDay = lastDay;
        Fitter = fitter;
        Places = [.. places.Select(place => place.Until(lastDay))];
        IEnumerable<(int Index, float Weight)> largest = Enumerable
            .Range(0, Places.Count)
            .Where(index => index != total && IsCurrent(index))
            .Select(index => (Index: index, Weight: WeightOf(Places[index])))
            .OrderByDescending(place => place.Weight)
            .Take(MostPooled);
        foreach ((int index, float weight) in largest)
        {
            pooled[index] = (weight, PlaceSignals.Of(Places[index]));
            weightedSum.Add(pooled[index].Signals, weight);
            totalWeight += weight;
        }

        curve = new Lazy<LogHistory>(PooledCurve);
        fits = new Lazy<WindowFits>(() => fitter.Fit(curve.Value));
        transmission = new Lazy<SeasonalTransmission>(() =>
            SeasonalTransmission.Fit([.. pooled.Keys.Take(MostInSeasonalFit).Select(index => Places[index].Counts)])
        );
    }

    public DateOnly LastDay { get; }

    public IReadOnlyList<LogHistory> Places { get; }

    public WindowFitter Fitter { get; }

    /// <summary>The curve of a typical place.</summary>
    public LogHistory Curve => curve.Value;

    /// <summary>The mechanistic fits of that curve.</summary>
    public WindowFits Fits => fits.Value;

    /// <summary>Seasonal β, depletion and waning, fitted to all years of all places.</summary>
    public SeasonalTransmission Transmission => transmission.Value;

    /// <summary>Whether a place has reported this week, and one before it.</summary>
    public bool IsCurrent(int index) => Places[index].Length > 1 && LastDay.DaysAfter(Places[index].LastDay) < 7;

    /// <summary>The log of a place's recent cases over those of a typical place.</summary>
    public float RelativeSize(LogHistory place) => 2 * MathF.Log(WeightOf(place) * pooled.Count / totalWeight);

    public PlaceSignals Own(int index) =>
        pooled.TryGetValue(index, out var place) ? place.Signals : PlaceSignals.Of(Places[index]);

    /// <summary>The mean signals of all places but one, and how many they are. A place alone has zeros.</summary>
    public (PlaceSignals Signals, int Count) Others(int index)
    {
        PlaceSignals sum = weightedSum;
        float weight = totalWeight;
        int count = pooled.Count;
        if (pooled.TryGetValue(index, out var own))
        {
            sum.Add(own.Signals, -own.Weight);
            weight -= own.Weight;
            count--;
        }

        return (sum.Over(count == 0 ? 0 : weight), count);
    }

    /// <summary>
    /// The same, but mostly from the places whose recent curve has been most like this one's: in practice its
    /// neighbours, and those at the same stage of a wave.
    /// </summary>
    public PlaceSignals Alike(int index)
    {
        const int Weeks = 40;
        const int Span = 3;
        const float Sharpness = 3;
        PlaceSignals sum = default;
        float[] own = Changes(Places[index]);
        float weights = 0;
        foreach ((int other, (float size, PlaceSignals signals)) in pooled.Where(place => place.Key != index))
        {
            float distance = TensorPrimitives.Distance(own, changes.GetOrAdd(other, _ => Changes(Places[other])));
            float weight = MathF.Sqrt(size) / MathF.Pow(0.1f + (distance * distance), Sharpness);
            sum.Add(signals, weight);
            weights += weight;
        }

        return sum.Over(weights);

        static float[] Changes(LogHistory place)
        {
            var values = new float[Weeks];
            for (int back = 0; back < Weeks; back++)
            {
                values[back] = place.Log(back + 1) - place.Log(back + 1 + Span);
            }

            return values;
        }
    }

    private static float WeightOf(LogHistory place)
    {
        (double sum, int known) = Repairs.Total(place.Last(SizeWeeks).Counts.Span);
        return (float)Math.Sqrt(0.1 + (sum / known));
    }

    private LogHistory PooledCurve()
    {
        var totals = new double[WeeklyChains.Weeks];
        for (int back = 0; back < totals.Length; back++)
        {
            double log = pooled.Sum(place => place.Value.Weight * Places[place.Key].Log(back)) / (totalWeight + 1e-9);

            // The mean of many places has less counting noise than any of them.
            totals[^(back + 1)] = Math.Sqrt(pooled.Count) * LogHistory.ToCount(log);
        }

        return LogHistory.OfWeeks(LastDay, totals);
    }
}
