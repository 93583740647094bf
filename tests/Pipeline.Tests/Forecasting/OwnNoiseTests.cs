using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Forecasting;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace FudanCcdc.Pipeline.Tests.Forecasting;

public class OwnNoiseTests
{
    private const double Level = 100_000;

    /// <summary>The SD of the log in every week of the forecast.</summary>
    private const double Spread = 0.4;

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.2)]
    [InlineData(0.3)]
    public void NeighbouringWeeksShareWhatIsNotTheSeriesOwnNoise(double noise)
    {
        double shared = 1 - Math.Pow(noise / Spread, 2);
        Assert.Equal(shared, Enumerable.Range(1, 20).Average(seed => CorrelationOfWeeks(noise, seed)), 0.1);
    }

    private static double CorrelationOfWeeks(double noise, int seed)
    {
        var random = new Random(seed);
        double[] counts = [.. Enumerable.Range(0, 104).Select(_ => Level * Math.Exp(Normal.Sample(random, 0, noise)))];
        double[] quantiles = Array.ConvertAll(Quantiles.Deviates, deviate => Level * Math.Exp(Spread * deviate));
        LocationNowcast nowcast = Nowcast.Of(WeeklyTables.Table([counts]), WeeklyTables.LastWeek.AddDays(1)).Places[0];
        var place = new PlaceOutlook(nowcast, Period.Week) { Ahead = [.. Enumerable.Repeat(quantiles, 12)] };

        double[][] paths = SamplePaths.Alone(place, periods: 12);
        return Correlation.Spearman(paths[10], paths[11]);
    }
}
