using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Models;
using FudanCcdc.Pipeline.Sealed;

namespace FudanCcdc.Pipeline.Tests;

/// <summary>
/// Files written by each format version open, and give what they gave then. Never regenerate a fixture: add one.
/// </summary>
public class StoredFormatTests
{
    [Fact]
    public void AVersion1ModelForecastsAsItDid()
    {
        var model = new ReadyModel("stored", ModelFile.Open(Fixture("format-1.model")));
        QuantileForecast[] weeks = Make.Forecast(
            model,
            Make.Table(Synthetic.Waves(140, 300, 1), Synthetic.Waves(140, 90, 2)),
            140,
            TargetPeriod.Weekly
        );
        Assert.All(weeks.Zip([4059.66, 3490.53, 3086.26, 2890.17, 529.8, 486.24, 455.22, 442.72]), pair =>
            Assert.Equal(1, pair.First.Median / pair.Second, 0.001)
        );
    }

    [Fact]
    public void AVersion2ModelForecastsAsItDid()
    {
        var model = new ReadyModel("stored", ModelFile.Open(Fixture("format-2.model")));
        var table = WeeklyTables.Table([WeeklyTables.Seasons(150, 3000, 5, 1), WeeklyTables.Seasons(150, 900, 7, 2)]);
        QuantileForecast[] weeks = Make.Forecast(
            model,
            table,
            WeeklyTables.LastWeek.DaysAfter(Synthetic.Start) + 1,
            TargetPeriod.Weekly
        );
        Assert.All(weeks.Zip([2320.0, 2374, 2488, 2513, 501, 535, 587, 624]), pair =>
            Assert.Equal(1, pair.First.Median / pair.Second, 0.005)
        );
    }

    [Fact]
    public void AVersion3ModelGivesWhatItDid()
    {
        // Two places of five years, by month. The network is asked directly, since adaptation is no part of the format.
        LogHistory[] places =
        [
            .. ((double[])[500, 20]).Select(size =>
                LogHistory.Of(
                    Period.Month,
                    new DateOnly(2023, 12, 31),
                    [
                        .. Enumerable
                            .Range(0, 60)
                            .Select(month =>
                                Math.Round(size * Math.Exp(Math.Sin(month / 1.9) + (0.3 * Math.Sin(month * month))))
                            ),
                    ]
                )
            ),
        ];
        (PlaceSeason place, Func<int, float[]> inputAt) = new SeasonSection(places, places[0].LastDay, total: -1).View(
            0
        );
        float[] errors = ((SealedNetwork)ModelFile.Open(Fixture("format-3.model"))).Ensemble.Predict(inputAt(3));
        Assert.All(
            ((float[])[place.Baseline[3], errors[1], errors[4], errors[7]]).Zip([7.0419, -0.6703, 0.1899, 1.1128]),
            pair => Assert.Equal(pair.Second, pair.First, 0.002)
        );
    }

    [Theory]
    [InlineData("format-1-nonlocal.json", 866.643083586)]
    [InlineData("format-1-chains.json", 1241.97198162)]
    [InlineData("format-1-seasonal.json", 7564.5076685)]
    [InlineData("format-1-import.json", 920.779556632)]
    public void AVersion1FitRunsAsItDid(string name, double lastTotal) =>
        Assert.Equal(lastTotal, CaseForecasts.Simulate(Fixture(name)).Run.Result.Cumulative[^1], 0.01);

    internal static string Fixture(string name) => Paths.InRepository("tests/Pipeline.Tests/Fixtures/" + name);
}
