using CsCheck;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Data.Reading;
using static FudanCcdc.Pipeline.Tests.WeeklyTables;

namespace FudanCcdc.Pipeline.Tests.Data;

/// <summary>Releases of counts whose final values are known.</summary>
public class NowcastTests
{
    private const double Level = 2000;

    private static readonly DateOnly Wednesday = LastWeek.AddDays(4);

    private static readonly DateOnly[] Wednesdays =
    [
        .. Enumerable.Range(-49, 50).Select(week => Wednesday.AddDays(7 * week)),
    ];

    [Theory]
    [InlineData(-1)]
    [InlineData(0)]
    [InlineData(3)]
    public void AReleaseOffItsScheduleIsJudgedByItsRealAge(int daysLate)
    {
        DateOnly[] days = [.. Wednesdays[..^1], Wednesday.AddDays(daysLate)];
        Assert.Equal(
            Level,
            Last(
                Published(days, (date, day) => Math.Min(1, 0.5 + ((day.DaysAfter(date) - 4) / 14.0))),
                days[^1]
            ).Estimate,
            0.06 * Level
        );
    }

    [Fact]
    public void ACopyOfTheLastReleaseMaturesNothing()
    {
        List<Report> reports = Published(Wednesdays[..^1], ByWeek(0.6, 0.9, 1));
        reports.AddRange([
            .. reports
                .Where(report => report.AsOf == Wednesdays[^2])
                .Select(report => report with { AsOf = Wednesday }),
        ]);
        Assert.Equal(Level, Last(reports, Wednesday).Estimate, 0.03 * Level);
    }

    [Fact]
    public void DelaysOfMonthsAreFollowed()
    {
        double[] shares = [.. Enumerable.Range(3, 14).Select(step => step / 16.0)];
        Assert.Equal(Level, Last(Published(Wednesdays, ByWeek(shares)), Wednesday).Estimate, 0.1 * Level);
    }

    [Fact]
    public void AHabitThatHasEndedIsForgotten() =>
        Assert.Equal(
            Level,
            Last(
                Published(Wednesdays, (date, day) => day >= Wednesdays[^8] ? 1 : ByWeek(0.5, 0.8, 1)(date, day)),
                Wednesday
            ).Estimate,
            0.06 * Level
        );

    [Fact]
    public void AHolidayOfLastYearIsExpectedAgain()
    {
        DateOnly[] days = [.. Enumerable.Range(-59, 60).Select(week => Wednesday.AddDays(7 * week))];
        double usual = Last(Published(days, (date, day) => Share(date, day, day == Wednesday)), Wednesday).Estimate;
        double warned = Last(
            Published(days, (date, day) => Share(date, day, day == Wednesday || day == days[^53])),
            Wednesday
        ).Estimate;
        Assert.InRange(warned, 1.03 * usual, 1.05 * Level);

        static double Share(DateOnly date, DateOnly day, bool isHoliday) =>
            day.DaysAfter(date) > 7 ? 1
            : isHoliday ? 0.73
            : 0.9;
    }

    [Fact]
    public void EachWeekdayHasItsOwnHabit()
    {
        double[] byWorkingDays = [0.1, 0.4, 0.7, 0.9, 1];
        DateOnly friday = LastWeek.AddDays(-1);
        Report[] reports =
        [
            .. from back in Enumerable.Range(1, 100).Reverse()
            let date = friday.AddDays(-back)
            from age in Enumerable.Range(1, Math.Min(back, 10))
            let worked = Enumerable
                .Range(0, age)
                .Count(day => date.AddDays(day).DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday))
            select new Report(date, date.AddDays(age), 300 * byWorkingDays[Math.Min(4, worked)]),
        ];
        var feed = new CaseFeed("A", reports, CountKind.Daily, Period.Day, Measure.Count, new ReadOptions());
        foreach (DateOnly day in Enumerable.Range(0, 7).Select(back => friday.AddDays(-back)))
        {
            Assert.All(
                Nowcast.Of(Panel.KnownOn([feed], day)).Places[0].Corrected.Series.Counts.ToArray()[^5..],
                count => Assert.Equal(300, count, 45.0)
            );
        }
    }

    [Fact]
    public void AZeroRisesAndNoIntervalGoesUnderWhatIsIn() =>
        Gen.Int[0, 8]
            .ForAll(9, newest =>
            {
                var random = new Random(newest);
                List<Report> reports = [];
                foreach (DateOnly date in Period.Week.Ends(LastWeek.AddDays(-7 * 59), 60))
                {
                    double sum = 0;
                    for (int age = 0; age < 4; age++)
                    {
                        sum +=
                            date == LastWeek && age == 0
                                ? newest
                                : MathNet.Numerics.Distributions.Poisson.Sample(random, 1.5);
                        reports.Add(new Report(date, date.AddDays(4 + (7 * age)), sum));
                    }
                }

                // Three more weeks bring a Poisson count of mean 4.5, whose 97.5 % quantile is 9.
                NowcastPeriod last = Last(reports, Wednesday);
                Assert.InRange(last.Estimate - newest, 2.5, 8);
                Assert.InRange(last.Quantile(0.025), newest, last.Estimate);
                Assert.InRange(last.Quantile(0.975) - newest, 6, 24);
            });

    [Fact]
    public void AnyReleasesGiveFiniteQuantilesInOrder() => Gen.Int.ForAll(150, seed =>
        {
            var random = new Random(seed);
            Period period = random.GetItems([Period.Day, Period.Week, Period.Month], 1)[0];
            double[] values = [double.NaN, -40, 0, 0, 3, 900, 1000, 1000, 1000, 1100, 1e6];
            DateOnly[] dates = period.Ends(LastWeek, random.Next(1, 60));
            int odd = random.Next(dates.Length);
            Report[] reports =
            [
                .. from date in dates.Index()
                from age in Enumerable.Range(0, 6)
                where age == 0 || random.Next(3) == 0
                select new Report(
                    date.Item,
                    period.Shift(date.Item, age).AddDays(1),
                    date.Index < odd ? 1000 : values[random.Next(values.Length)]
                ),
            ];
            var feed = new CaseFeed(
                "A",
                reports,
                period.IsDay ? CountKind.Daily : CountKind.Weekly,
                period,
                Measure.Count,
                new ReadOptions()
            );
            foreach (
                NowcastPeriod unsettled in Nowcast.Of(Panel.KnownOn([feed], dates[^1].AddDays(1))).Places[0].Periods
            )
            {
                double[] quantiles = Array.ConvertAll([0.01, 0.25, 0.5, 0.75, 0.99], unsettled.Quantile);
                Assert.All(quantiles, count => Assert.True(double.IsFinite(count) && count >= 0, $"{unsettled}"));
                Assert.Equal(quantiles.Order(), quantiles);
            }
        });

    [Fact]
    public void AZeroAmongLargeCountsStaysOneForTheRepairsToFind() =>
        Assert.Equal(0, LateCounts.Of(reported: 0, factor: 1.04, level: 1000).Mean);

    [Fact]
    public void CountsThatAreTakenBackMayFall()
    {
        NowcastPeriod last = Last(Published(Wednesdays, (date, day) => day.DaysAfter(date) > 7 ? 1
                : date.DayNumber % 2 == 0 ? 1.1
                : 0.9), Wednesday);
        Assert.True(last.Quantile(0.025) < 0.95 * last.Reported);
    }

    [Fact]
    public void AWeakLastWeekIsDiscountedWithoutAJump()
    {
        double[] estimates =
        [
            .. Enumerable
                .Range(20, 31)
                .Select(step =>
                    Nowcast
                        .Of(
                            Panel.KnownOn(
                                Table([
                                    [.. Enumerable.Repeat(1000.0, 20), 20 * step],
                                ]).Feeds,
                                Wednesday
                            )
                        )
                        .Corrected.Histories[0]
                        .Series.Counts.Span[^1]
                ),
        ];
        Assert.Equal((1000, 1000), (Math.Round(estimates[0]), estimates[^1]));
        Assert.All(estimates.Zip(estimates.Skip(1)), pair => Assert.Equal(pair.First, pair.Second, 55.0));
    }

    [Fact]
    public void AWithdrawnValueIsUnknownUntilItComesBack()
    {
        CaseFeed feed = Make.Read(
            "date,as_of,weekly_cases\n2025-01-04,2025-01-08,90000\n2025-01-04,2025-01-15,NA\n2025-01-11,2025-01-15,20\n2025-01-04,2025-01-22,19\n"
        ).Feeds[0];
        Assert.Equal(
            [90_000, double.NaN, 19],
            ((int[])[8, 15, 22]).Select(day => feed.AsOf(new DateOnly(2025, 1, day)).Counts.Span[0])
        );
    }

    [Theory]
    [InlineData(0.002)]
    [InlineData(100)]
    public void ARestatementManyTimesOverIsSetAsideUntilTheNextReleaseKeepsIt(double factor)
    {
        LocationNowcast damaged = Of(Published(Wednesdays, (_, day) => day == Wednesday ? factor : 1), Wednesday);
        Assert.Equal(
            (LastWeek.AddDays(-7), Level),
            (damaged.Corrected.LastDay, damaged.Corrected.Series.Counts.Span[^1])
        );
        Assert.StartsWith("damaged", damaged.Damage);

        LocationNowcast undone = Of(Published(Wednesdays, (_, day) => day == Wednesdays[^2] ? factor : 1), Wednesday);
        LocationNowcast kept = Of(Published(Wednesdays, (_, day) => day >= Wednesdays[^2] ? factor : 1), Wednesday);
        Assert.Null(undone.Damage);
        Assert.StartsWith("restated", kept.Damage);
        Assert.Equal(1, undone.Corrected.Series.Counts.Span[^1] / Level, 0.02);
        Assert.Equal(1, kept.Corrected.Series.Counts.Span[^1] / (factor * Level), 0.02);
    }

    [Theory]
    [InlineData(0.01, 4)]
    [InlineData(0.01, 12)]
    [InlineData(20, 9)]
    public void DamageToTheLastWeeksAloneIsFoundAndOutlastsTheNextDaysRelease(double factor, int weeks)
    {
        DateOnly thursday = Wednesday.AddDays(1);
        List<Report> reports = Published(Wednesdays, (date, day) =>
            day == Wednesday && day.DaysAfter(date) < 7 * weeks ? factor : 1
        );
        LocationNowcast nowcast = Of([.. reports, new Report(LastWeek, thursday, (factor * Level) + 1)], thursday);
        Assert.Equal(Level, nowcast.Corrected.Series.Counts.Span[^1]);
        Assert.StartsWith("damaged", nowcast.Damage);
    }

    [Fact]
    public void ASoundTotalStandsWhenOneOfItsPartsIsWrong()
    {
        double[][] parts = [.. Enumerable.Range(1, 4).Select(seed => Seasons(40, 500 * seed, peakAhead: 2, seed))];
        double[] sums = [.. Enumerable.Range(0, 40).Select(week => parts.Sum(part => part[week]))];
        parts[^1][^1] *= 10;
        Assert.Equal(
            sums,
            Nowcast
                .Of(Panel.KnownOn(Table([.. parts, sums]).Feeds, Wednesday))
                .Places[^1]
                .Reported.Series.Counts.ToArray()
        );
    }

    [Fact]
    public void ATotalFarBelowItsPartsBecomesTheirSum()
    {
        double[][] parts = [.. Enumerable.Range(1, 4).Select(seed => Seasons(40, 500 * seed, peakAhead: 2, seed))];
        double[] sums = [.. Enumerable.Range(0, 40).Select(week => parts.Sum(part => part[week]))];
        LocationNowcast total = Nowcast
            .Of(Panel.KnownOn(Table([.. parts, [.. sums[..^2], 5, 8]]).Feeds, Wednesday))
            .Places[^1];
        Assert.Equal(sums, total.Reported.Series.Counts.ToArray());
        Assert.Contains("2 weeks", total.Damage);
    }

    private static Func<DateOnly, DateOnly, double> ByWeek(params double[] shares) =>
        (date, day) => shares[Math.Min(day.DaysAfter(date) / 7, shares.Length - 1)];

    /// <summary>A steady count, of which each release shows a share for every week that is over.</summary>
    private static List<Report> Published(DateOnly[] days, Func<DateOnly, DateOnly, double> share) =>
        [
            .. from date in Period.Week.Ends(LastWeek.AddDays(-7 * 69), 70)
            from day in days
            where day > date
            select new Report(date, day, Math.Round(Level * share(date, day))),
        ];

    private static LocationNowcast Of(List<Report> reports, DateOnly day)
    {
        var feed = new CaseFeed(
            "A",
            [.. reports.OrderBy(report => report.Order)],
            CountKind.Weekly,
            Period.Week,
            Measure.Count,
            new ReadOptions()
        );
        return Nowcast.Of(Panel.KnownOn([feed], day).AsCounts()).Places[0];
    }

    private static NowcastPeriod Last(List<Report> reports, DateOnly day) => Of(reports, day).Periods[^1];
}
