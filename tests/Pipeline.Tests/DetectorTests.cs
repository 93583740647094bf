using FudanCcdc.Pipeline.Alerts;
using FudanCcdc.Pipeline.Data;
using MathNet.Numerics.Distributions;

namespace FudanCcdc.Pipeline.Tests;

public sealed class DetectorTests
{
    private static readonly DateOnly First = new(2010, 1, 2);

    [Theory]
    [InlineData(0.2, 0.3, 2)]
    [InlineData(12, 30, 25)]
    [InlineData(900, 1800, 1010)]
    public void ADeviateIsThatOfTheSummedLaw(double mean, double variance, int count)
    {
        var law = new NegativeBinomial(mean * mean / (variance - mean), mean / variance);
        double below = Enumerable.Range(0, count).Sum(law.Probability) + (law.Probability(count) / 2);

        Assert.Equal(Normal.InvCDF(0, 1, below), new Expectation(mean, variance, 0).DeviateOf(count), 0.001);
    }

    [Fact]
    public void FalseAlarmsKeepToTheirLimitAndHalfTheOutbreaksAreFound()
    {
        var random = new Random(3);
        AlertSeries[] series = [.. Enumerable.Range(0, 3).SelectMany(_ => AlertSeries.Simulated(random))];

        double[][] chances = Array.ConvertAll(series, one =>
            Judge(one.Counts, AlertSeries.WeeksJudged).Select(week => week.Chance).ToArray()
        );

        Assert.InRange(AlertSeries.FalseAlarms(series, chances, limit: 0.02), 0.01, 0.03);
        Assert.InRange(AlertSeries.Found(series, chances, falseAlarms: 0.01), 0.5, 1);
    }

    [Fact]
    public void NoLaterWeekChangesAJudgementAndAnAlarmIsAboveTheLimit()
    {
        foreach (AlertSeries series in AlertSeries.Simulated(new Random(4)).Where((_, index) => index % 6 == 5))
        {
            Judgement[] whole = Judge(series.Counts, weeks: 30);

            Assert.Equal(whole[..20], Judge(series.Counts[..^10], weeks: 20));
            Assert.All(whole, week => Assert.Equal(week.IsAlarm, week.Observed > week.Upper));
        }
    }

    [Fact]
    public void APlaceThatBeginsToReportAlarmsForFourWeeks() =>
        Assert.Equal(
            [true, true, true, true, false, false],
            Judge([.. new double[150], 30, 28, 33, 31, 29, 32], weeks: 6).Select(week => week.IsAlarm)
        );

    [Fact]
    public void AFirstCaseAfterYearsOfNoneAndEachWeekOfADoublingAreAlarms()
    {
        var random = new Random(6);
        double[] ramp =
        [
            .. Poisson.Samples(random, 10).Take(200).Select(count => (double)count),
            30,
            60,
            120,
            240,
            480,
            900,
        ];

        Assert.True(Judge([.. new double[210], 1], weeks: 1)[0].IsAlarm);
        Assert.All(Judge(ramp, weeks: 6), week => Assert.True(week.IsAlarm));
    }

    [Fact]
    public void AHugeCountInAWildSeriesPassesEvenTheStrictestLimit()
    {
        var wild = new Expectation(Mean: 100, Variance: 5000, VarianceOfMean: 4900);
        Assert.InRange(wild.SurpriseOf(1e9), Normal.InvCDF(0, 1, 1 - 1e-7), 10);
    }

    [Fact]
    public void APeakThatComesEveryYearIsExpected()
    {
        var random = new Random(5);
        double[] means =
        [
            .. Enumerable.Range(0, 6 * 52).Select(week => 60 * Math.Exp(1.2 * Math.Cos(2 * Math.PI * week / 52.18))),
        ];

        Judgement[] year = Judge(Array.ConvertAll(means, mean => (double)Poisson.Sample(random, mean)), weeks: 52);

        Assert.All(year.Zip(means[^52..]), week => Assert.InRange(week.First.Expected / week.Second, 0.8, 1.2));
    }

    private static Judgement[] Judge(double[] counts, int weeks)
    {
        var series = new CaseSeries("A", First, counts, CountKind.Weekly) { Period = Period.Week };
        var history = History.KnownOn(new CaseFeed(series), DateOnly.MaxValue);
        return new Detector(Detector.UsualLimit, HolidayCalendar.Usual).Judge(
            new LocationNowcast(history, history, []),
            Period.Week,
            series.DateAt(counts.Length - weeks)
        );
    }
}
