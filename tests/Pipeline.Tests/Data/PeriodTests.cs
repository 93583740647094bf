using CsCheck;
using FudanCcdc.Pipeline.Data;

namespace FudanCcdc.Pipeline.Tests.Data;

public class PeriodTests
{
    private static readonly Gen<DateOnly> Days = Gen.Int[0, 60_000]
        .Select(days => new DateOnly(1900, 1, 1).AddDays(days));

    private static readonly Gen<Period> Periods = Gen.OneOf(
        Gen.Const(Period.Day),
        Gen.Const(Period.Month),
        Days.Select(Period.WeekEndingOn)
    );

    [Fact]
    public void PeriodsTileTheCalendar() =>
        Gen.Select(Periods, Days, Gen.Int[-60, 60])
            .ForAll(500, sample =>
            {
                (Period period, DateOnly day, int later) = sample;
                DateOnly end = period.EndOf(day, later);
                Assert.InRange(day, period.StartOf(day), period.EndOf(day));
                Assert.Equal(later, period.Between(day, end));
                Assert.Equal(end.AddDays(1), period.StartOf(period.EndOf(end, 1)));
                Assert.Equal(end, period.LastOverBy(end));
            });

    [Fact]
    public void WeeksEndOnTheirWeekdayAndMonthsHaveTheirRealLengths() =>
        Gen.Select(Days, Days)
            .ForAll(500, sample =>
            {
                (DateOnly day, DateOnly weekEnd) = sample;
                Assert.Equal(weekEnd.DayOfWeek, Period.WeekEndingOn(weekEnd).EndOf(day).DayOfWeek);
                Assert.Equal(7, Period.WeekEndingOn(weekEnd).DaysIn(day));
                Assert.Equal(DateTime.DaysInMonth(day.Year, day.Month), Period.Month.DaysIn(day));
                Assert.Equal(new DateOnly(day.Year, day.Month, 1), Period.Month.StartOf(day));
            });

    [Fact]
    public void AWeeklyFileHoldsOneValueAWeek()
    {
        CaseSeries series = WeeklyTables
            .Table([
                [10, 20, 30, 40],
            ])
            .Feeds[0]
            .Latest;
        Assert.Equal(Period.Week, series.Period);
        Assert.Equal([10, 20, 30, 40], series.Counts.ToArray());
    }
}
