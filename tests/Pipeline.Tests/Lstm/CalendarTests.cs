using FudanCcdc.Pipeline.Data;
using static FudanCcdc.Pipeline.Tests.WeeklyTables;

namespace FudanCcdc.Pipeline.Tests.Lstm;

/// <summary>Steady counts that halve in a week which moves from year to year, and comes again two weeks ahead.</summary>
public sealed class CalendarTests : IDisposable
{
    private const double Level = 1000;
    private const int Weeks = 260;

    private static readonly int[] WeeksOff = [Weeks - 210, Weeks - 153, Weeks - 107, Weeks - 47, Weeks + 1];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void AMovingHolidayIsForeseenOnlyWithItsCalendar()
    {
        double[] with = Medians(CalendarOf(WeeksOff));
        double[] without = Medians(calendar: null);

        Assert.Equal(0.5, with[1] / Level, 0.12);
        Assert.Equal(1, with[0] / Level, 0.12);
        Assert.Equal(1, with[2] / Level, 0.12);
        Assert.Equal(1, without[1] / Level, 0.2);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TheWeekAfterADeepDipIsNotOvershot(bool isListed)
    {
        // The dip comes on one date each year, so it is found with or without a calendar.
        IEnumerable<DateOnly> dates = Enumerable.Range(0, 5).Select(years => LastWeek.AddDays(-3).AddYears(-years));
        int[] weeksOff = [.. dates.Select(date => Weeks - 1 - (LastWeek.DaysAfter(date) / 7))];
        string? calendar = isListed ? CalendarOf(weeksOff) : null;

        ForecastResult result = Forecast(TableOf(weeksOff, dip: 0.2), new ForecastOptions { CalendarFile = calendar });

        Assert.Equal(1, result.Outlook.Forecasts.First().Median / Level, 0.25);
        Assert.Equal(isListed, result.Outlook.Places[0].Nowcast.Periods.Count == 0);
    }

    [Fact]
    public void ASumIsOffWhenItsPartsAre()
    {
        var day = new DateOnly(2024, 2, 10);
        var calendar = new HolidayCalendar([new(day, "Fair", "A"), new(day.AddDays(1), "Fair", "B")]);

        Assert.Equal([day], calendar.OfSum(["A", "C"]).Between(day, day.AddDays(1), "Sum").Select(off => off.Date));
        Assert.Same(HolidayCalendar.Usual, HolidayCalendar.Usual.OfSum(["A"]));
    }

    [Theory]
    [InlineData("day,name\n2024-01-01,A", "needs the columns 'date' and 'name'")]
    [InlineData("date,name\n2024-01-01,A\n01/02/2024,A", "row 3: '01/02/2024' is not a date")]
    [InlineData("date,name\n2024-01-01,A\n2024-01-02,", "row 3 has no name")]
    [InlineData("date,name,location\n2024-01-01,A,Atlantis", "Give them the same names")]
    public void ABadCalendarIsRefusedByName(string text, string complaint)
    {
        string path = scratch.Write("calendar.csv", text);

        InputException error = Assert.Throws<InputException>(() => Medians(path));

        Assert.StartsWith(path, error.Message, StringComparison.Ordinal);
        Assert.Contains(complaint, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(12, 23, false)]
    [InlineData(12, 24, true)]
    [InlineData(1, 2, true)]
    [InlineData(1, 3, false)]
    public void ChristmasHasOneDefinition(int month, int day, bool isOff)
    {
        var date = new DateOnly(2024, month, day);
        Assert.Equal(isOff, HolidayCalendar.IsChristmas(date));
        Assert.Equal(isOff, HolidayCalendar.Usual.Between(date, date).Any());
    }

    private static DateOnly EndOf(int week) => LastWeek.AddDays(7 * (week + 1 - Weeks));

    private static double[] Medians(string? calendar)
    {
        ForecastResult result = Forecast(TableOf(WeeksOff, dip: 0.5), new ForecastOptions { CalendarFile = calendar });
        return [.. result.Outlook.Forecasts.Select(row => row.Median)];
    }

    private static ForecastResult Forecast(CaseTable table, ForecastOptions options) =>
        CaseForecasts.Forecast(new CaseInput((_, _) => table), options with { TrackRecordWeeks = 0 });

    private static CaseTable TableOf(int[] weeksOff, double dip)
    {
        var random = new Random(1);
        return Table([.. Enumerable.Range(0, 4).Select(_ => Enumerable.Range(0, Weeks).Select(Count).ToArray())]);

        double Count(int week) =>
            Synthetic.Noisy(weeksOff.Contains(week) ? dip * Level : Level, random, relative: 0.03);
    }

    private string CalendarOf(int[] weeksOff)
    {
        IEnumerable<string> days =
            from week in weeksOff
            from day in Enumerable.Range(1, 4)
            select $"{EndOf(week).AddDays(-day).Iso()},Spring Festival";
        return scratch.Write("calendar.csv", "date,name\n" + string.Join('\n', days));
    }
}
