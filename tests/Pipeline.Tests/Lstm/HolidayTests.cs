using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Features;

namespace FudanCcdc.Pipeline.Tests.Lstm;

/// <summary>Six years of a seasonal disease in five places, up to December 2020.</summary>
public class HolidayTests
{
    private const int Weeks = 310;

    private static readonly StepTable Grid = new(Period.Week, new DateOnly(2015, 1, 3), [])
    {
        Calendar = new HolidayCalendar([]),
    };

    /// <summary>The first of five days off, which move from year to year.</summary>
    private static readonly DateOnly[] Festivals =
    [
        .. ((int[])[49, 38, 27, 46, 35, 24, 42]).Select((day, year) => new DateOnly(2015 + year, 1, 1).AddDays(day)),
    ];

    [Theory]
    [InlineData(null)]
    [InlineData("place 0")]
    public void AMovingHolidaysEffectIsRecoveredWhereItHolds(string? location)
    {
        const double EffectOfDay = 0.12;
        DayOff[] days =
        [
            .. Festivals
                .SelectMany(first => Period.Day.Ends(first, 5))
                .Select(day => new DayOff(day, "Festival", location)),
        ];
        StepTable table = Table((place, step) => location is null || place == 0 ? Effect(step) : 0) with
        {
            Calendar = new HolidayCalendar(days),
        };

        HolidayEffects effects = Learnt(table);

        Assert.All(Enumerable.Range(Weeks, 20), step =>
        {
            Assert.Equal(Effect(step), effects.Of(0)[step].Effect, 0.08);
            Assert.Equal(location is null ? Effect(step) : 0, effects.Of(1)[step].Effect, 0.08);
        });

        double Effect(int step) => EffectOfDay * days.Count(day => Grid.StepOf(day.Date) == step);
    }

    [Fact]
    public void ADipOnOneDateOfEachYearNeedsNoCalendar()
    {
        double dip = Math.Log(0.3);
        int[] steps = [.. Enumerable.Range(2015, 7).Select(year => Grid.StepOf(new DateOnly(year, 5, 3)))];

        Timeline<HolidayReading> effects = Learnt(Table((_, step) => steps.Contains(step) ? dip : 0)).Of(0);

        Assert.All(Enumerable.Range(Weeks, 40), step =>
            Assert.Equal(step == steps[^1] ? dip : 0, effects[step].Effect, 0.12)
        );
    }

    [Fact]
    public void ASmoothSeasonHasNoHolidayToSpeakOf()
    {
        Timeline<HolidayReading> effects = Learnt(Table((_, _) => 0) with { Calendar = HolidayCalendar.Usual }).Of(0);

        Assert.All(Enumerable.Range(Weeks, 50), step => Assert.Equal(0, effects[step].Effect, 0.05));
    }

    private static HolidayEffects Learnt(StepTable table) => new(table, lastLearnt: Weeks - 1, new InputSettings());

    private static StepTable Table(Func<int, int, double> effectOf)
    {
        return Grid with { Places = [.. Enumerable.Range(0, 5).Select(Place)] };

        PlaceSteps Place(int place)
        {
            double[] counts = WeeklyTables.Seasons(Weeks, size: 30_000, peakAhead: 9, seed: place);
            return new PlaceSteps(
                $"place {place}",
                [.. counts.Select((count, step) => LogHistory.ToLog(count * Math.Exp(effectOf(place, step))))]
            );
        }
    }
}
