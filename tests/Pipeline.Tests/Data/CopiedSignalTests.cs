using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Hubs;

namespace FudanCcdc.Pipeline.Tests.Data;

public class CopiedSignalTests
{
    [Fact]
    public void ARateOfTheTargetIsACopyAndAnotherMeasureOfItsWaveIsNot()
    {
        var random = new Random(1);
        double[] wave = [.. Enumerable.Range(0, 40).Select(week => 500 * Math.Exp(Math.Sin(week / 5.0)))];
        double[] counts = Array.ConvertAll(wave, mean => Synthetic.Noisy(mean, random, relative: 0.05));

        Assert.True(IsCopy(Array.ConvertAll(counts, count => Math.Round(count / 73, 1))));
        Assert.False(IsCopy(Array.ConvertAll(wave, mean => Synthetic.Noisy(5 * mean, random, relative: 0.05))));

        bool IsCopy(double[] signal) =>
            HubSignals.IsCopy(new SignalTable("other", WeeklyTables.Table([signal])), WeeklyTables.Table([counts]));
    }
}
