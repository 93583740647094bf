namespace FudanCcdc.Pipeline.Tests.Forecasting;

public class SparseTailTests
{
    [Theory]
    [InlineData(40)]
    [InlineData(200)]
    public void ThreeCasesAWeekGetASoundTail(int days)
    {
        var random = new Random(days);
        double[][] places =
        [
            .. Enumerable
                .Range(0, 8)
                .Select(_ =>
                    MathNet
                        .Numerics.Distributions.Poisson.Samples(random, 3.0 / 7)
                        .Take(days)
                        .Select(count => (double)count)
                        .ToArray()
                ),
        ];
        double[] tops =
        [
            .. Make.Forecast(Make.Model("pretrained"), Make.Table(places), days)
                .Where(forecast => forecast.Unit.Target == "day inc case")
                .Select(forecast => forecast.Values[^2]),
        ];

        // Poisson's own 97.5 % quantile is 2.
        Assert.InRange(tops.Average(), 1, 4);
        Assert.InRange(tops.Max(), 2, 12);
    }
}
