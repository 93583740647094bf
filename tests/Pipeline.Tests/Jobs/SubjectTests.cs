using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Jobs;
using FudanCcdc.Pipeline.Reports;

namespace FudanCcdc.Pipeline.Tests.Jobs;

/// <summary>What stands for a whole file on the report's first screen.</summary>
public class SubjectTests
{
    private const double Gap = double.NaN;

    private static readonly double[][] Districts =
    [
        .. Enumerable.Range(0, 6).Select(seed => WeeklyTables.Seasons(60, 300, seed, seed)),
    ];

    [Fact]
    public void PartsAloneAreAddedUp()
    {
        Briefing briefing = BriefingOf("weekly_cases", Districts);
        Assert.Equal("Sum of 6 locations", briefing.Name);
        Assert.Equal(Districts.Sum(district => district[^1]), briefing.Subject.Picture!.Reported, 1e-6);
    }

    [Fact]
    public void ANationWithItsRegionsAndTheirDistrictsIsNotCountedThreeTimes()
    {
        double[][] places = [.. Districts, Sum(Districts[..3]), Sum(Districts[3..]), Sum(Districts)];
        Assert.Equal("P8, the largest of 9 locations", BriefingOf("weekly_cases", places).Name);
    }

    [Fact]
    public void ANationIsNotAddedToSomeOfItsParts() =>
        Assert.StartsWith("P2, the largest", BriefingOf("weekly_cases", [.. Districts[..2], Sum(Districts)]).Name);

    [Fact]
    public void RatesAreNeverAddedUp()
    {
        double[] mean = Array.ConvertAll(Sum(Districts), sum => sum / Districts.Length);
        Assert.StartsWith("P6, the most typical", BriefingOf("weekly_rate", [.. Districts, mean]).Name);
    }

    [Fact]
    public void AWholeBesideGroupsThatOverlapIsNotAddedToThem()
    {
        double[][] places =
        [
            .. Districts,
            Sum(Districts[..3]),
            Sum(Districts[3..]),
            Sum(Districts[1..3]),
            Sum(Districts),
        ];
        Assert.Equal("P9, the largest of 10 locations", BriefingOf("weekly_cases", places).Name);
    }

    [Fact]
    public void AnAreaHoldsItsPlacesUnlessTheyAreFarSmaller()
    {
        string[] names = ["North", "North/A", "North/B", "South", "South/Isle", "West"];
        double[][] places =
        [
            Sum(Districts[..2]),
            Districts[0],
            Districts[1],
            Sum(Districts[2..5]),
            Districts[5],
            Districts[4],
        ];
        CaseFeed[] feeds =
        [
            .. names.Zip(places, (name, counts) =>
                new CaseFeed(
                    new CaseSeries(name, WeeklyTables.LastWeek, counts, CountKind.Weekly) { Period = Period.Week }
                )
            ),
        ];
        var choice = new SubjectChoice(
            new CaseTable("", "", feeds, ""),
            Panel.KnownOn(feeds, feeds[0].KnownBy),
            new Horizon(Period.Week, 4)
        );
        Assert.Equal(
            ["North", "South", "South/Isle", "West"],
            choice.PartsOfSum(isAskedFor: false)!.Places.Select(place => names[place]).Order()
        );
    }

    [Fact]
    public void TheUserCanSettleIt()
    {
        double[][] places = [Districts[0], Sum(Districts[1..])];
        Assert.Equal("Sum of 2 locations", BriefingOf("weekly_cases", places, total: "sum").Name);
        Assert.Equal("P0, the total", BriefingOf("weekly_cases", places, total: "p0").Name);
        Assert.Throws<InputException>(() => BriefingOf("weekly_cases", places, total: "Atlantis"));
        Assert.Throws<InputException>(() => BriefingOf("weekly_rate", places, total: "sum"));
    }

    [Fact]
    public void PlacesThatJoinLateDoNotMakeTheSeasonLookIntense()
    {
        double[][] whole = [.. Enumerable.Range(0, 5).Select(seed => WeeklyTables.Seasons(190, 300, 8, seed))];
        Assert.Equal("low", BriefingOf("weekly_cases", whole).Findings[2].Figure);

        Briefing joined = BriefingOf("weekly_cases", [.. whole[..2], .. whole[2..].Select(place => place[^25..])]);
        Assert.Equal("not rated", joined.Findings[2].Figure);
        Assert.StartsWith("short history: the sum begins", Assert.Single(joined.Warnings));
    }

    [Theory]
    [InlineData(Gap)]
    [InlineData(-5000)]
    public void ALargePartWithNoUsableLastWeekEndsTheSumAndSaysSo(double last)
    {
        Briefing briefing = BriefingOf(
            "weekly_cases",
            [
                [.. Districts[0][..^1], last],
                .. Districts[1..4],
            ]
        );
        Assert.Equal(Districts[..4].Sum(district => district[^2]), briefing.Subject.Picture!.Reported, 1e-6);
        Assert.Contains(briefing.Warnings, warning =>
            warning.StartsWith("stale: the sum ends", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void ANegativeLastWeekIsFlaggedAndIsNoLevelToRiseFrom()
    {
        Briefing briefing = BriefingOf(
            "weekly_cases",
            [
                [.. Enumerable.Repeat(700.0, 30), -500],
            ]
        );
        Assert.Contains(briefing.Warnings, warning => warning.StartsWith("repair", StringComparison.Ordinal));
        Assert.False(briefing.Subject.Picture!.HasTrend);
        Assert.InRange(briefing.Subject.Picture.ChanceOfRise, 0, 0.75);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(10)]
    public void APlaceThatHasStoppedLeavesThePastOfTheSumToo(int weeks)
    {
        double[] stopped = [.. Districts[5][..^weeks], .. Enumerable.Repeat(Gap, weeks)];
        Briefing briefing = BriefingOf("weekly_cases", [.. Districts[..5], stopped]);
        Assert.Equal("Sum of 5 locations", briefing.Name);
        Assert.Contains(briefing.Warnings, warning => warning.StartsWith("left out", StringComparison.Ordinal));
        Assert.Equal(BriefingOf("weekly_cases", Districts[..5]).Findings, briefing.Findings);
    }

    [Fact]
    public void AJumpInMuchOfTheSumIsADoubtOfTheSum()
    {
        double[] jumping = [.. Districts[0][..^1], 6 * Districts[0][^1]];
        Assert.Contains(BriefingOf("weekly_cases", [jumping, .. Districts[1..]]).Lines(), line =>
            line.StartsWith("  in doubt", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void AJumpInTheTotalHeadsTheDoubts()
    {
        double[] total = Sum(Districts);
        total[^1] *= 8;
        Assert.Equal("P6", BriefingOf("weekly_cases", [.. Districts, total]).Watchlists[^1].Entries[0].Name);
    }

    [Fact]
    public void ASmallPartThatIsLateIsMadeUpForAndALargeOneEndsTheSum()
    {
        CaseSeries onSundays = Weeks(10, 20, 30) with
        {
            Start = WeeklyTables.LastWeek.AddDays(1),
            Period = Period.WeekEndingOn(WeeklyTables.LastWeek.AddDays(1)),
        };
        SummedSeries sum = SummedSeries.Of(
            "",
            [Weeks(80, 160, 240, 320, Gap), onSundays, Weeks(10, 20, 30, 40, 50)],
            Period.Week
        );
        Assert.Equal([100, 200, 300, 400], sum.Series.Counts.ToArray());
        Assert.Equal(1, sum.Absent);

        static CaseSeries Weeks(params double[] counts) =>
            new("", WeeklyTables.LastWeek, counts, CountKind.Weekly) { Period = Period.Week };
    }

    private static double[] Sum(double[][] places) =>
        [.. places[0].Select((_, week) => places.Sum(place => place[week]))];

    private static Briefing BriefingOf(string header, double[][] places, string? total = null)
    {
        using var scratch = new Scratch();
        IEnumerable<string> rows = places.SelectMany(
            (values, place) =>
                values.Select(
                    (value, week) =>
                        $"P{place},{WeeklyTables.LastWeek.AddDays(7 * (week + 1 - values.Length)).Iso()},{value.Exact()}"
                )
        );
        string file = scratch.Write("a.csv", string.Join('\n', rows.Prepend("location,date," + header)));
        return Briefing.Of(
            CaseForecasts
                .Forecast(
                    file,
                    new ForecastOptions
                    {
                        Model = "flat",
                        Total = total,
                        TrackRecordWeeks = 0,
                    }
                )
                .Summary
        )!;
    }
}
