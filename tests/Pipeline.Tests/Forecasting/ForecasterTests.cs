using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Models;

namespace FudanCcdc.Pipeline.Tests.Forecasting;

public class ForecasterTests
{
    public static TheoryData<string> Models =>
        ["pretrained", "hybrid", "counts", "nonlocal", "chains", "flat", "seasonal"];

    [Theory]
    [MemberData(nameof(Models))]
    public void ChangingLaterDataChangesNoForecast(string model)
    {
        double[][] series = [Synthetic.Waves(130, 200, 1), Synthetic.Waves(130, 40, 2)];
        series[0][99] = double.NaN;
        double[][] changed =
        [
            .. series.Select(counts =>
                counts
                    .Select(
                        (count, day) =>
                            day < 100 ? count
                            : day == 101 ? -500
                            : 9 * count
                    )
                    .ToArray()
            ),
        ];
        Assert.Equal(
            Make.Forecast(Make.Model(model), Make.Table(series), 100).Values(),
            Make.Forecast(Make.Model(model), Make.Table(changed), 100).Values()
        );
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void AllZerosGiveAnOrderedForecastNearZero(string model) =>
        Assert.All(
            Make.Forecast(Make.Model(model), Make.Table(new double[90]), 90)
                .Where(forecast => forecast.Unit.Target == TargetNames.Day),
            forecast =>
            {
                Assert.InRange(forecast.Median, 0, 0.5);
                Assert.Equal(forecast.Values.Order(), forecast.Values);
                Assert.True(forecast.Values[0] >= 0);
            }
        );

    [Fact]
    public void ASavedModelForecastsExactlyAsBefore()
    {
        CaseTable data = Make.Table(Synthetic.Waves(100, 200, 1));
        var trained = ((LstmModel)Make.Model("hybrid"))
            .Train([data.ToTrainOn(Synthetic.Start.AddDays(100))], 1)
            .Network;
        Network opened = ModelFile.Read(trained.ToBytes(), "saved");
        Assert.Equal(
            Make.Forecast(new ReadyModel("a", trained), data, 100).Values(),
            Make.Forecast(new ReadyModel("b", opened), data, 100).Values()
        );
        Assert.Equal(Synthetic.Start.AddDays(99), opened.TrainedUntil);
    }

    [Fact]
    public void TheFlatForecastIsTheLastWeeksMeanAndAWeekIncludesItsKnownDays()
    {
        // The data end on a Monday, so the first week is a known Sunday and Monday plus five days at the mean of 12.
        CaseTable data = Make.Table([.. Enumerable.Repeat(10.0, 29), 24]);
        Assert.All(Make.Forecast(Make.Model("flat"), data, 30).Take(28), forecast => Assert.Equal(12, forecast.Median));
        QuantileForecast[] weeks = Make.Forecast(Make.Model("flat"), data, 30, TargetPeriod.Weekly);
        Assert.Equal([94, 84, 84, 84], weeks.Select(forecast => forecast.Median));
        Assert.Equal(new DateOnly(2021, 2, 6), weeks[0].Unit.EndDate);
    }

    [Fact]
    public void DailyWeeklyAndCumulativeTargetsAgree()
    {
        CaseTable data = Make.Table(Synthetic.Waves(98, 2000, 1));
        var model = Make.Model("counts").PrepareOn([data], Synthetic.Start.AddDays(98), 1);
        QuantileForecast[] daily = Make.Forecast(model, data, 98);
        double[] week = Make.Forecast(model, data, 98, TargetPeriod.Weekly)[0].Values;
        double known = data.Counts().Sum();
        for (int level = 0; level < Quantiles.Count; level++)
        {
            Assert.Equal(known + daily[0].Values[level], daily[28].Values[level], 0.02);
            Assert.Equal(week[level], daily[34].Values[level] - known, 0.005 * week[level]);
        }

        Assert.Equal(1, daily[..7].Sum(day => day.Median) / week[Quantiles.Median], 0.05);
        Assert.True(
            daily[..28].Sum(day => day.Values[^1]) > daily[^1].Values[^1] - known,
            "Quantiles of a sum are inside sums of quantiles."
        );
    }
}
