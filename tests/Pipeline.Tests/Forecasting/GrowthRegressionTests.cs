using FudanCcdc.Pipeline.Features;
using FudanCcdc.Pipeline.Sealed;

namespace FudanCcdc.Pipeline.Tests.Forecasting;

public class GrowthRegressionTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void EitherRegressionRunsAnExactSeasonOn(bool withImmunity)
    {
        const int Weeks = 8 * 52;
        float[] logs =
        [
            .. Enumerable.Range(0, Weeks + 27).Select(week => 6 + (1.5f * MathF.Sin(2 * MathF.PI * week / 52.18f))),
        ];
        var own = new GrowthRegression(
            logs.AsSpan(0, Weeks),
            new double[Weeks],
            52.18,
            withImmunity ? Restraint.Immunity : Restraint.Reversion
        );
        float[] ahead = own.RunOn(GrowthRegression.Pooled([own]), 26);
        Assert.All(ahead.Zip(logs[(Weeks - 1)..]), pair => Assert.Equal(pair.Second, pair.First, 0.15));
    }

    [Fact]
    public void TheSeasonalFitRecoversAKnownYearlyWave()
    {
        const double Radians = 2 * Math.PI / (365.25 / 7);
        double[] totals = [.. Enumerable.Range(-259, 260).Select(Cases)];
        double[] projected = SeasonalTransmission.Fit([totals]).Project(totals, weeks: 8);
        Assert.All(projected.Index(), week => Assert.Equal(1, week.Item / Cases(week.Index + 1), 0.1));

        static double Cases(int week) => 5000 * Math.Exp(1.5 * Math.Sin(Radians * week));
    }
}
