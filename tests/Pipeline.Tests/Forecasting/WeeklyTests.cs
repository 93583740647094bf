using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Models;
using FudanCcdc.Pipeline.Sealed;
using FudanCcdc.Pipeline.Support;
using static FudanCcdc.Pipeline.Tests.WeeklyTables;

namespace FudanCcdc.Pipeline.Tests.Forecasting;

public class WeeklyTests
{
    private static readonly DateOnly Wednesday = LastWeek.AddDays(4);

    [Theory]
    [InlineData(10)]
    [InlineData(36)]
    public void TheSeasonIsFollowedInEitherHemisphere(int peakAhead)
    {
        QuantileForecast[] forecasts = Forecast("pretrained", Table([Seasons(300, 5000, peakAhead, 1)]));
        Assert.All(forecasts, forecast =>
            Assert.Equal(1, forecast.Median / (5000 * Wave(forecast.Unit.Horizon - peakAhead)), 0.2)
        );
    }

    [Fact]
    public void TheSeasonalBaselineAddsEarlierYearsChangeToTheLastWeek()
    {
        // Every year doubles each week from this point on, though this year runs at ten times the level.
        double[] counts =
        [
            .. Enumerable.Range(0, 115).Select(week => 1000 * Math.Pow(2, Math.Min((week + 44) % 52, 12))),
        ];
        counts[^1] *= 10;
        QuantileForecast[] forecasts = Forecast("seasonal", Table([counts]));
        Assert.All(forecasts, forecast =>
            Assert.Equal(1, forecast.Median / (40_000 * Math.Pow(2, forecast.Unit.Horizon)), 0.02)
        );
    }

    [Fact]
    public void OtherLocationsGrowthRaisesAForecast()
    {
        double[] steady = [.. Enumerable.Repeat(30.0, 40)];
        Assert.True(WithNeighbours(growth: 0.3) > 1.15 * WithNeighbours(growth: -0.3));

        double WithNeighbours(double growth)
        {
            var random = new Random(1);
            double[][] places =
            [
                .. Enumerable
                    .Range(0, 10)
                    .Select(place =>
                        steady
                            .Select(
                                (level, week) =>
                                    Synthetic.Noisy(
                                        place == 0 ? level : 500 * Math.Exp(growth * Math.Max(0, week - 37)),
                                        random
                                    )
                            )
                            .ToArray()
                    ),
            ];
            return Forecast("pretrained", Table(places))[1].Median;
        }
    }

    [Fact]
    public void ATotalRowIsNotCountedAmongTheOtherLocations()
    {
        double[][] parts = [.. Enumerable.Range(1, 4).Select(seed => Seasons(60, 300 * seed, seed, seed))];
        double[] total = [.. Enumerable.Range(0, 60).Select(week => parts.Sum(part => part[week]))];
        LogHistory[] places = [.. parts.Append(total).Select(counts => LogHistory.OfWeeks(LastWeek, counts))];
        Assert.Equal(-1, TotalLocation.Find(places[..4]));
        Assert.Equal(4, TotalLocation.Find(places));

        WeeklyFeatures features = Make.WeeklyPartner.Description.Settings.Features();
        Assert.Equal(
            features.Compute(new CrossSection(places[..4], LastWeek, -1, features.Fitter), 0),
            features.Compute(new CrossSection(places, LastWeek, 4, features.Fitter), 0)
        );
    }

    [Fact]
    public void ARareDiseaseGetsIntervalsOfAFewWholeCases()
    {
        var random = new Random(1);
        QuantileForecast[] forecasts = Forecast(
            "pretrained",
            Table([
                [.. Enumerable.Range(0, 120).Select(_ => (double)random.Next(3))],
            ])
        );
        Assert.All(forecasts, forecast =>
        {
            Assert.Equal(0, forecast.Values[Quantiles.Low95]);
            Assert.InRange(forecast.Values[Quantiles.High95], 2, 8);
            Assert.All(forecast.Values, value => Assert.True(double.IsInteger(value)));
        });
    }

    [Theory]
    [InlineData("pretrained")]
    [InlineData("seasonal")]
    [InlineData("chains")]
    public void LaterDataAndLaterVintagesChangeNothing(string model)
    {
        DateOnly origin = Wednesday.AddDays(-42);
        double[][] places = [Seasons(330, 900, 0, 1), Seasons(330, 200, 2, 2)];
        CaseTable original = Table(places, [0.7, 0.9, 1]);
        CaseTable tampered = Table(places, [0.7, 0.9, 1], asOf => asOf > origin ? 9 : 1);
        Assert.Equal(Forecast(model, original, origin).Values(), Forecast(model, tampered, origin).Values());
        Assert.Equal(Nowcasts(original, origin), Nowcasts(tampered, origin));
    }

    [Fact]
    public void TheNowcastLearnsEachAgesShareAndTheForecastStartsFromIt()
    {
        CaseTable table = Table(
            [
                [.. Enumerable.Repeat(1000.0, 40)],
                [.. Enumerable.Repeat(3000.0, 40)],
            ],
            [0.6, 0.9, 1]
        );
        NowcastPeriod[] periods = Nowcasts(table, Wednesday);
        Assert.Equal(600, periods[^1].Reported);
        Assert.All(periods, period => Assert.Equal(1000, period.Estimate, 20.0));
        Assert.Equal(1000, Forecast("pretrained", table)[0].Median, 60.0);
    }

    [Fact]
    public void ALastWeekThatLooksIncompleteIsFlaggedAndATrueFallIsNot()
    {
        double[] steady = [.. Enumerable.Repeat(1000.0, 20), 300];
        Assert.True(Assert.Single(Nowcasts(Table([steady]), Wednesday)).LooksIncomplete);
        Assert.Equal(1000, Forecast("pretrained", Table([steady]))[0].Median, 150.0);

        double[] halving = [.. Enumerable.Range(0, 12).Select(week => 1e6 * Math.Pow(0.45, week))];
        Assert.Empty(Nowcasts(Table([halving]), Wednesday));
    }

    private static NowcastPeriod[] Nowcasts(CaseTable table, DateOnly date)
    {
        Panel panel = Panel.KnownOn(table.Feeds, date);
        return [.. Nowcast.Of(panel).Places[0].Periods];
    }

    private static QuantileForecast[] Forecast(string model, CaseTable table, DateOnly? date = null) =>
        Forecast(new ModelCatalogue(RunLog.Silent) { Period = Period.Week }.Find(model), table, date ?? Wednesday);

    private static QuantileForecast[] Forecast(IModel model, CaseTable table, DateOnly date) =>
        Make.Forecast(model, table, date.DaysAfter(Synthetic.Start), TargetPeriod.Weekly);
}
