using FudanCcdc.Mechanistic.Nonlocal;
using FudanCcdc.Mechanistic.Weekly;
using FudanCcdc.Pipeline.Features;
using FudanCcdc.Pipeline.Fits;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>Whole futures drawn from an outlook, for samples, changes and peaks. It is thread-safe.</summary>
internal sealed class SamplePaths(Outlook outlook)
{
    private readonly CrossSections sections = new(outlook.Panel, new WindowFitter(new NonlocalFitOptions()));

    /// <summary>
    /// By path and then period, in the file's own unit. Weeks past the model's reach come from
    /// <see cref="SeasonPaths"/>. An unknown period is NaN. The same location always gets the same draws.
    /// </summary>
    public double[][] Of(PlaceOutlook place, IReadOnlyList<DateOnly> periodEnds, int count)
    {
        var random = new Random(place.Location.Aggregate(17, (seed, letter) => unchecked((31 * seed) + letter)));
        var copula = Copula.Between(place.Period);

        // One draw serves every period that is past.
        double[] past = copula.Draw(count, random).First();
        double[][] ahead = [.. copula.Draw(count, random).Take(place.Ahead.Length)];
        int[] indices = [.. periodEnds.Select(place.IndexOf)];
        double[]?[] nowcasts = [.. periodEnds.Select(end => place.IndexOf(end) < 0 ? place.CountsOf(end) : null)];
        int beyond = place.Period.IsWeek ? indices.Max() + 1 - ahead.Length : 0;
        LogHistory weeks = LogHistory.Of(place.Nowcast.Corrected);
        return [.. Enumerable.Range(0, count).Select(Path)];

        double[] Path(int path)
        {
            double[] future =
            [
                .. place.Ahead.Zip(ahead, (quantiles, deviates) => Quantiles.CountAt(quantiles, deviates[path])),
            ];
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
}
