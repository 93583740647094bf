using FudanCcdc.Pipeline.Forecasting;
using MathNet.Numerics.Distributions;
using static FudanCcdc.Pipeline.Tests.WeeklyTables;

namespace FudanCcdc.Pipeline.Tests.Lstm;

/// <summary>Steady daily counts, with a fair on four earlier dates and on one near the series' end.</summary>
public sealed class DailyHolidayTests : IDisposable
{
    private const double Level = 1000;
    private const int Days = 1600;
    private const int Horizon = 21;
    private const int NextFair = Days + 8;

    private static readonly int[] EarlierFairs = [130, 488, 868, 1226];
    private static readonly DateOnly First = LastWeek.AddDays(1 - Days);

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>The factors are by the day from the fair's start, whether that is off or catches up.</summary>
    [Theory]
    [InlineData(new[] { 0 }, new[] { 0.5 })]
    [InlineData(new[] { 0 }, new[] { 0.25 })]
    [InlineData(new[] { 0 }, new[] { 0.1 })]
    [InlineData(new[] { 0 }, new[] { 0.0 })]
    [InlineData(new[] { 0 }, new[] { 0.2, 1.8 })]
    [InlineData(new[] { 0, 1, 2 }, new[] { 0.6, 0.2, 0.4 })]
    [InlineData(new[] { 0, 1, 2, 3 }, new[] { 0.3, 0.3, 0.3, 0.3 })]
    [InlineData(new[] { 0, 3 }, new[] { 0.6, 1, 1, 0.2, 1.5 })]
    public void EachDayOfAHolidayGetsItsOwnEffect(int[] daysOff, double[] factors)
    {
        int[] starts = [.. EarlierFairs, NextFair];

        AssertFollows(
            day =>
                starts
                    .Where(start => day >= start && day < start + factors.Length)
                    .Select(start => factors[day - start])
                    .FirstOrDefault(1),
            starts.SelectMany(start => daysOff.Select(day => start + day))
        );
    }

    [Fact]
    public void AHolidayThatHasJustPassedIsNotTakenForItsWeekdaysHabit()
    {
        int[] daysOff = [.. EarlierFairs, Days - 10];

        AssertFollows(day => daysOff.Contains(day) ? 0.1 : 1, daysOff);
    }

    [Fact]
    public void ADayThatEarlierHolidaysWereTooShortToHaveIsOffLikeTheirs()
    {
        int[] daysOff =
        [
            .. EarlierFairs.SelectMany(start => Enumerable.Range(start, 2)),
            .. Enumerable.Range(NextFair, 4),
        ];

        AssertFollows(day => daysOff.Contains(day) ? 0.3 : 1, daysOff);
    }

    [Fact]
    public void TheNoiseOfSmallCountsIsNotLearntAsAnEffect()
    {
        const double Mean = 10;
        var random = new Random(1);
        int[] daysOff = [.. Enumerable.Range(EarlierFairs[^1], 10), .. Enumerable.Range(NextFair, 10)];

        QuantileForecast[] days = Forecast(_ => Poisson.Sample(random, Mean), daysOff);

        // Copying the one earlier holiday would miss by about √10.
        Assert.InRange(Math.Sqrt(days.Average(row => Math.Pow(row.Median - Mean, 2))), 0, 1.5);
    }

    [Fact]
    public void TheDoubtOfAnUnseenHolidayDoesNotTakeAWideIntervalDownToNothing()
    {
        var random = new Random(1);
        var counts = new double[Days];
        double wander = 0;
        for (int day = 0; day < Days; day++)
        {
            wander = (0.99 * wander) + Normal.Sample(random, 0, 0.1);
            counts[day] = Math.Round(Level * Math.Exp(wander));
        }

        int[] daysOff = [Days + Horizon - 1];

        QuantileForecast ordinary = Forecast(day => counts[day], [0])[^1];
        QuantileForecast off = Forecast(day => counts[day], daysOff)[^1];

        // On the log scale, a factor's SD of 0.3 adds in squares.
        double width = Math.Log(ordinary.Median / ordinary.Values[Quantiles.Low95]);
        Assert.Equal(double.Hypot(width, 1.96 * 0.3), Math.Log(off.Median / off.Values[Quantiles.Low95]), 0.2);
    }

    private void AssertFollows(Func<int, double> factorOn, IEnumerable<int> daysOff)
    {
        var random = new Random(1);

        QuantileForecast[] days = Forecast(
            day => Math.Round(Synthetic.Noisy(Level * factorOn(day), random, 0.03)),
            daysOff
        );

        Assert.Equal(Horizon, days.Length);
        Assert.All(days, row =>
        {
            double mean = Level * factorOn(row.Unit.EndDate.DaysAfter(First));
            Assert.Equal(mean, row.Median, (0.07 * Level) + (0.05 * mean));
            Assert.InRange(mean, row.Values[Quantiles.Low95], row.Values[Quantiles.High95]);
        });
    }

    private QuantileForecast[] Forecast(Func<int, double> countOn, IEnumerable<int> daysOff)
    {
        IEnumerable<string> rows = Enumerable
            .Range(0, Days)
            .Select(day => $"{First.AddDays(day).Iso()},{countOn(day)}");
        IEnumerable<string> listed = daysOff.Select(day => First.AddDays(day).Iso() + ",Fair");
        ForecastResult result = CaseForecasts.Forecast(
            scratch.Write("days.csv", "date,cases\n" + string.Join('\n', rows)),
            new ForecastOptions
            {
                CalendarFile = scratch.Write("calendar.csv", "date,name\n" + string.Join('\n', listed)),
                Horizon = Horizon,
                TrackRecordWeeks = 0,
            }
        );
        return [.. result.Outlook.Forecasts.Where(row => row.Unit.Target == TargetNames.Day)];
    }
}
