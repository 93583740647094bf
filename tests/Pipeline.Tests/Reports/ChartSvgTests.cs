using System.Xml.Linq;
using FudanCcdc.Pipeline.Reports;

namespace FudanCcdc.Pipeline.Tests.Reports;

public class ChartSvgTests
{
    [Theory]
    [InlineData(40, 100, "0 50 100 150")]
    [InlineData(0, 1000, "0 500 1,000 1,500")]
    [InlineData(100, 100_000, "100 1k 10k 100k")]
    public void TheOutcomesAloneSetTheAxisOfAComparedForecast(double least, double most, string labels)
    {
        foreach (double forecast in new[] { least, 1e7 })
        {
            Chart chart = ForecastCharts
                .ScaledTo([least, double.NaN, most], "", "Cases a day")
                .Add(Mark.Line, null, Palette.Blue, new DateOnly(2021, 3, 1), [least, forecast]);

            Assert.Equal(labels, string.Join(' ', Texts(chart, "end").Select(text => text.Value)));
        }
    }

    [Fact]
    public void ADateAtTheRightEdgeStaysInThePicture()
    {
        Chart chart = new Chart("", "").Add(Mark.Line, null, Palette.Blue, new DateOnly(2021, 3, 1), new double[390]);

        XElement last = Texts(chart, "middle").Last();

        Assert.Equal("Apr 2022", last.Value);
        Assert.InRange((double)last.Attribute("x")!, 450, 520 - 33); // The label is 66 pixels wide in DejaVu Sans.
    }

    private static IEnumerable<XElement> Texts(Chart chart, string anchor) =>
        XElement
            .Parse(ChartSvg.Draw(chart, "c"))
            .Descendants()
            .Where(element => (string?)element.Attribute("text-anchor") == anchor);
}
