using FudanCcdc.Pipeline;

namespace FudanCcdc.Cli.Tests;

public class ProgressLinesTests
{
    [Theory]
    [InlineData(0.05, 0)]
    [InlineData(3, 9)]
    public void LongWorkGetsALineForEachTenthAndShortWorkNone(double secondsOfStep, int expected)
    {
        var clock = new Clock();
        List<string> lines = [];
        var progress = new ProgressLines(lines.Add, clock);

        for (int done = 0; done <= 20; done++)
        {
            progress.Show(new JobProgress(ProgressKind.Step, "Training", done, 20));
            clock.Now += TimeSpan.FromSeconds(secondsOfStep);
        }

        Assert.Equal(expected, lines.Count);
        Assert.All(lines.Take(1), line => Assert.Equal("Training: 10 %, about 54 s left.", line));
    }

    private sealed class Clock : TimeProvider
    {
        public TimeSpan Now { get; set; }

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => Now.Ticks;
    }
}
