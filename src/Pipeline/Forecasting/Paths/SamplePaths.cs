using System.Collections.Concurrent;
using System.Numerics.Tensors;
using FudanCcdc.Mechanistic.Nonlocal;
using FudanCcdc.Mechanistic.Weekly;
using FudanCcdc.Pipeline.Features;
using FudanCcdc.Pipeline.Fits;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// Whole futures drawn from an outlook, for samples, changes and peaks. Paths of the same number are one future for all
/// places: they share a part of their error, and a total's is the sum of its parts'. It is thread-safe.
/// </summary>
internal sealed class SamplePaths(Outlook outlook)
{
    /// <summary>The step ahead at which the parts' spreads are set against the total's, if they reach it.</summary>
    private const int StepCompared = 1;

    private readonly CrossSections sections = new(outlook.Panel, new WindowFitter(new NonlocalFitOptions()));
    private readonly ConcurrentDictionary<int, Lazy<double[][]>> sums = new();
    private readonly ConcurrentDictionary<(int Count, int Periods), double[][]> common = new();
    private readonly Lazy<double> share = new(() => SharedErrorOf(outlook));

    /// <summary>
    /// By path and then period, in the file's own unit. Weeks past the model's reach come from <see
    /// cref="SeasonPaths"/>. An unknown period is NaN. The same location always gets the same draws.
    /// </summary>
    public double[][] Of(PlaceOutlook place, IReadOnlyList<DateOnly> periodEnds, int count)
    {
        Random random = RandomOf(place);

        // One draw serves every period that is past.
        double[] past = Copula.Between(place.Period).Draw(count, random).First();
        double[][] ahead = ReferenceEquals(place, outlook.Total?.Total)
            ? sums.GetOrAdd(count, _ => new(() => Summed(outlook.Total!, count))).Value
            : Ahead(place, count);
        int[] indices = [.. periodEnds.Select(place.IndexOf)];
        double[]?[] nowcasts = [.. periodEnds.Select(end => place.IndexOf(end) < 0 ? place.CountsOf(end) : null)];
        int beyond = place.Period.IsWeek ? indices.Max() + 1 - ahead.Length : 0;
        LogHistory weeks = LogHistory.Of(place.Nowcast.Corrected);
        return [.. Enumerable.Range(0, count).Select(Path)];

        double[] Path(int path)
        {
            double[] future = Array.ConvertAll(ahead, period => period[path]);
            if (beyond > 0)
            {
                SeasonalTransmission fit = sections.On(place.History.LastDay).Transmission;
                future = [.. future, .. SeasonPaths.Continue(fit, weeks, future, beyond, random)];
            }

            return [.. indices.Zip(nowcasts, Count).Select(value => place.Output(value, place.Period))];

            double Count(int index, double[]? nowcast)
            {
                if (nowcast is not null)
                {
                    return Quantiles.CountAt(nowcast, past[path]);
                }

                return index >= 0 && index < future.Length ? future[index] : double.NaN;
            }
        }
    }

    private static Random RandomOf(PlaceOutlook place, int stream = 0) =>
        new(place.Location.Aggregate(17 + stream, (seed, letter) => unchecked((31 * seed) + letter)));

    private static double SharedErrorOf(Outlook outlook)
    {
        if (outlook.Total is not (PlaceOutlook total, PlaceOutlook[] parts, _))
        {
            return SharedError.Of(outlook.Panel);
        }

        int step = Math.Min(StepCompared, total.Ahead.Length - 1);
        return Totals.SharedErrorOf(total.Ahead[step], Array.ConvertAll(parts, part => part.Ahead[step]));
    }

    /// <summary>Counts by period and then path.</summary>
    private double[][] Ahead(PlaceOutlook place, int count)
    {
        var copula = Copula.Between(place.Period);
        double[][] shared = common.GetOrAdd((count, place.Ahead.Length), key =>
            [.. copula.Draw(count, new Random(0)).Take(key.Periods)]
        );
        IEnumerable<double[]> deviates = copula
            .Draw(count, RandomOf(place, stream: 1))
            .Zip(shared, (own, all) => Copula.Joined(own, all, share.Value));
        return
        [
            .. place.Ahead.Zip(deviates, (quantiles, period) =>
                Array.ConvertAll(period, deviate => Quantiles.CountAt(quantiles, deviate))
            ),
        ];
    }

    private double[][] Summed(SumOfPlaces total, int count)
    {
        double[][] periods = Array.ConvertAll(total.Total.Ahead, _ => new double[count]);
        foreach (PlaceOutlook part in total.Parts)
        {
            foreach ((double[] sum, double[] own) in periods.Zip(Ahead(part, count)))
            {
                TensorPrimitives.MultiplyAdd(own, total.Factor, sum, sum);
            }
        }

        return periods;
    }
}
