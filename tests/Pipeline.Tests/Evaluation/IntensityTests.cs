using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Evaluation;
using MathNet.Numerics.Distributions;

namespace FudanCcdc.Pipeline.Tests.Evaluation;

public class IntensityTests
{
    /// <summary>From R: <c>exp(predict(lm(log(peaks) ~ 1), interval = "prediction", level = …))</c> at 0.2, 0.8 and 0.95.</summary>
    [Fact]
    public void ThresholdsAreTheEndsOfRsPredictionIntervals() =>
        Assert.Equal(
            [1564.709, 4753.486, 10223.45],
            Intensity.ThresholdsOf([1200, 3400, 2100, 900, 2800]),
            (one, other) => Math.Abs(one - other) < 0.01
        );

    [Theory]
    [InlineData(2)]
    [InlineData(6)]
    public void NewSeasonsPeakInEachLevelAsOftenAsStated(int seasons)
    {
        const int Trials = 4000;
        var peaks = new LogNormal(9, 0.6, new Random(1));
        var under = new double[3];
        for (int trial = 0; trial < Trials; trial++)
        {
            double next = peaks.Sample();
            foreach (
                (int level, double threshold) in Intensity.ThresholdsOf([.. peaks.Samples().Take(seasons)]).Index()
            )
            {
                under[level] += next < threshold ? 1.0 / Trials : 0;
            }
        }

        Assert.Equal([0.4, 0.9, 0.975], under, (one, other) => Math.Abs(one - other) < 0.02);
    }

    [Fact]
    public void EqualPeaksLeaveRoomForCountingNoise() => Assert.Equal("medium", Of(9, 9, 9).NameOf(10));

    [Fact]
    public void ASeasonWithNoEpidemicIsLeftOut()
    {
        Intensity intensity = Of(1000, 5, 1400, 800);
        Assert.Equal((3, 1), (intensity.Seasons, intensity.LeftOut));
        Assert.Equal(Of(1000, 1400, 800).Thresholds, intensity.Thresholds);
    }

    [Fact]
    public void OneSeasonGivesNoLevel() => Assert.Null(Of(1000).NameOf(5000));

    [Fact]
    public void AFileThatBeginsAfterAPeakDoesNotCountThatSeason()
    {
        double[] falling = [double.NaN, double.NaN, 50, 40, 30, 20, 10, 5, 4, 3, 2, 1];
        Assert.Equal(
            [700.0],
            new PastSeasons(Period.Month, new(2026, 1, 31), [Season(1), Season(700), falling], true).EarlierPeaks()
        );
    }

    [Fact]
    public void AWinterIsEnoughButNotOneThatLacksItsPeak()
    {
        const double Gap = double.NaN;
        double[] winter = [Gap, Gap, Gap, 10, 50, 90, 40, 10, Gap, Gap, Gap, Gap];
        double[] holed = [1, 2, 5, 10, 50, Gap, Gap, 10, 5, 2, 1, 1];
        Assert.Equal(
            [90.0],
            new PastSeasons(Period.Month, new(2026, 1, 31), [winter, winter, holed], true).EarlierPeaks()
        );
    }

    [Fact]
    public void AFewVeryUnlikeSeasonsGiveNoLevel() => Assert.Null(Of(400, 3000, 3000, 90_000).NameOf(20_000));

    /// <summary>Student's t on these two alone would begin "high" at 290,000.</summary>
    [Fact]
    public void TwoSeasonsStillCallThreeTimesTheirRecordHigh() => Assert.Equal("high", Of(1000, 6000).NameOf(20_000));

    [Theory]
    [InlineData(5000, false)]
    [InlineData(5000.001, false)]
    [InlineData(5001, true)]
    public void ARecordIsAboveASeasonTooThinlyKnownForTheLevels(double value, bool isRecord)
    {
        double[] thin = [.. Season(5000).Select(count => count > 0 ? count : double.NaN)];
        double[][] seasons = [Season(0), Season(1000), Season(2000), thin];
        var intensity = Intensity.Of(new PastSeasons(Period.Month, new(2026, 1, 31), seasons, true), count => count);
        Assert.Equal(2, intensity.Seasons);
        Assert.Equal(isRecord, intensity.IsRecord(value));
    }

    [Fact]
    public void LaterCountsChangeNothing()
    {
        double[] counts = WeeklyTables.Seasons(220, 500, peakAhead: 0, seed: 1);
        double[] tampered = [.. counts[..^6], .. counts[^6..].Select(count => 50 * count)];
        Assert.Equal(Levels(counts), Levels(tampered));

        static string Levels(double[] weeks)
        {
            using var scratch = new Scratch();
            IEnumerable<string> rows = weeks.Select(
                (count, week) => $"{WeeklyTables.LastWeek.AddDays(7 * (week + 1 - weeks.Length)).Iso()},{count}"
            );
            string file = scratch.Write("a.csv", string.Join('\n', rows.Prepend("date,weekly_cases")));
            var options = new ForecastOptions
            {
                ReferenceDate = WeeklyTables.LastWeek.AddDays(-41),
                Model = "seasonal",
            };
            return string.Join(',', CaseForecasts.Forecast(file, options).Intensity.Rows[0]);
        }
    }

    private static double[] Season(double peak) => [0, 0, 0, 0, 0, peak, 0, 0, 0, 0, 0, 0];

    private static Intensity Of(params double[] peaks) =>
        Intensity.Of(
            new PastSeasons(Period.Month, new(2026, 1, 31), [Season(0), .. peaks.Select(Season)], true),
            count => count
        );
}
