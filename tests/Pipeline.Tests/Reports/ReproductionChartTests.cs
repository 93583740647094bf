using FudanCcdc.Mechanistic.Renewal;
using FudanCcdc.Pipeline.Fits;
using FudanCcdc.Pipeline.Reports;

namespace FudanCcdc.Pipeline.Tests.Reports;

public class ReproductionChartTests
{
    [Theory]
    [InlineData(30, 5)]
    [InlineData(2, 3.2)]
    public void ABriefSpikeDoesNotFlattenTheRest(double spike, double top)
    {
        ReproductionRow[] rows = [.. Enumerable.Range(0, 60).Select(day => Row(day, day == 10 ? spike : 1.2))];

        Assert.Equal(top, ReproductionViews.Draw(rows).YRange!.Value.Item2, 1e-9);
    }

    private static ReproductionRow Row(int day, double median) =>
        new(Synthetic.Start.AddDays(day), new LogEstimate(Math.Log(median), Deviation: 0.5), default, 0, 0, 0);
}
