using FudanCcdc.Mechanistic.Kernels;
using FudanCcdc.Mechanistic.Renewal;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Pretraining;
using MathNet.Numerics.Statistics;

namespace FudanCcdc.Pipeline.Tests.Pretraining;

public class SimulatorTests
{
    private static readonly Dictionary<string, Func<int, LogHistory[]>> Tables = new()
    {
        ["daily epidemics"] = number => [.. SimulatedEpidemics.Region(number).Logs],
        ["daily trends"] = number => [.. SimulatedEpidemics.RegionOfTrends(number).Logs],
        ["weekly epidemics"] = WeeklySimulations.Epidemics,
        ["weekly trends"] = number => WeeklySimulations.Trends(number),
        ["many years"] = WeeklySimulations.ManyYears,
    };

    public static TheoryData<string> TableNames => [.. Tables.Keys];

    [Theory]
    [MemberData(nameof(TableNames))]
    public void TheSameNumberGivesTheSameRegionAndTheNextAnother(string table)
    {
        Assert.Equal(Counts(4), Counts(4));
        Assert.Equal(Counts(5), Counts(5));
        Assert.NotEqual(Counts(4), Counts(5));

        double[] Counts(int number) => [.. Tables[table](number).SelectMany(place => place.Counts.ToArray())];
    }

    /// <summary>For one day and a gamma wait, Euler and Lotka give R = e^r · (1 + r · scale)^shape.</summary>
    [Theory]
    [InlineData(4, 2, 0.1, 0)]
    [InlineData(12, 6, 0.05, 0.3)]
    [InlineData(6, 3, -0.05, 0.3)]
    public void APlaceAmongItsLikeGrowsAsEulerAndLotkaSay(double mean, double deviation, double growth, double travel)
    {
        const int Days = 200;
        Epidemic epidemic = new RenewalProcess(GenerationTime.Gamma(mean, deviation)).Steady(1);
        var measures = new Measures(lockdownChance: 0, isOutbreak: false, new Random(1));
        var place = new EpidemicPlace(epidemic, mean, [.. Enumerable.Repeat(growth, Days)], measures);

        double[] infections = [.. Enumerable.Range(0, Days).Select(day => place.Advance(day, travel, place.Hidden))];

        double rate = Math.Log(infections[^1] / infections[^2]);
        double scale = deviation * deviation / (mean - 1);
        double logReproduction = rate + ((mean - 1) / scale * Math.Log(1 + (rate * scale)));
        Assert.Equal(growth * mean, logReproduction, tolerance: 0.005);
    }

    [Fact]
    public void LockdownsStopAnEpidemicThatHasNoImmunity()
    {
        const int Days = 200;
        Assert.True(LastDay(lockdownChance: 0) > 100);
        Assert.True(LastDay(lockdownChance: 0.1) < 10);

        static double LastDay(double lockdownChance)
        {
            Epidemic epidemic = new RenewalProcess(GenerationTime.Gamma(5, 3)).Steady(1);
            var measures = new Measures(lockdownChance, isOutbreak: false, new Random(1));
            var place = new EpidemicPlace(epidemic, 5, [.. Enumerable.Repeat(0.03, Days)], measures);
            double[] infections = [.. Enumerable.Range(0, Days).Select(day => place.Advance(day, 0, 0))];
            return infections[^1];
        }
    }

    [Fact]
    public void NoEpidemicRunsAwayOrFallsBelowZero()
    {
        const double ManyLargeWaves = 1e4;
        for (int seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            SimulatedRegion[] regions =
            [
                EpidemicRegion.Draw(EpidemicPriors.Emerging, random, places: 2, days: 450),
                EpidemicRegion.Draw(EpidemicPriors.Recurring, random, places: 2, days: 450),
                ChainRegion.Draw(ChainPriors.Frequent, random, places: 2, days: 450),
            ];
            double[] days = [.. regions.SelectMany(region => region.Infections).SelectMany(place => place)];
            Assert.True(Array.TrueForAll(days, infections => infections is >= 0 and < ManyLargeWaves), $"seed {seed}");
        }
    }

    [Theory]
    [InlineData("daily")]
    [InlineData("weekly")]
    public void TheControlsCountsAreAboutAsLargeAndAsChangeableAsTheHybrids(string rhythm)
    {
        LogHistory[] epidemics = [.. Enumerable.Range(0, 80).SelectMany(Tables[$"{rhythm} epidemics"])];
        LogHistory[] trends = [.. Enumerable.Range(0, 80).SelectMany(Tables[$"{rhythm} trends"])];

        Assert.Equal(epidemics.Length, trends.Length);
        Assert.InRange(Level(trends) / Level(epidemics), 0.75, 1.35);
        Assert.InRange(Change(trends, weeks: 1) / Change(epidemics, weeks: 1), 0.75, 1.3);
        Assert.InRange(Change(trends, weeks: 4) / Change(epidemics, weeks: 4), 0.65, 1.3);

        static double Level(LogHistory[] places) => places.Average(place => place.MeanLog(0, place.Length));

        static double Change(LogHistory[] places, int weeks) =>
            places
                .SelectMany(place =>
                    Enumerable.Range(0, place.Length - weeks).Select(back => place.Log(back) - place.Log(back + weeks))
                )
                .InterquartileRange();
    }

    [Fact]
    public void GrowthSlowsAtChristmasInEpidemicsAndInTrendsAlike()
    {
        const int Days = 450;
        const double MeanBrake = 0.025;
        double epidemics = Slowing(random => EpidemicRegion.Draw(EpidemicPriors.Recurring, random, 1, Days));
        double trends = Slowing(random =>
            HolidayBreak.Slowing(new TrendRegion(TrendPriors.Seasons, random, Days).Draw(1), random)
        );

        Assert.InRange(epidemics, MeanBrake / 2, 2 * MeanBrake);
        Assert.InRange(trends, MeanBrake / 2, 2 * MeanBrake);

        // Daily growth in the 14 days to 21 December, less that in the 14 after, over many regions.
        static double Slowing(Func<Random, SimulatedRegion> draw)
        {
            int eve = new DateOnly(2004, 12, 21).DayNumber - SimulatedRegion.DateOf(0, Days).DayNumber;
            return Enumerable
                .Range(0, 300)
                .Select(seed => draw(new Random(seed)).Infections[0])
                .Average(place =>
                    (Math.Log(place[eve] / place[eve - 14]) - Math.Log(place[eve + 14] / place[eve])) / 14
                );
        }
    }
}
