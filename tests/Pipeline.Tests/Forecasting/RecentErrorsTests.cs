using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Sealed;

namespace FudanCcdc.Pipeline.Tests.Forecasting;

/// <summary>A stand-in for the network makes errors of a known size, on counts that grow by 5 % a week.</summary>
public class RecentErrorsTests
{
    private const double Growth = 0.05;
    private const int Places = 30;

    /// <summary>16 origins against a prior of 4, and 480 forecasts of the next week against a prior of 30.</summary>
    private const double Trust = 16.0 / 20 * 480 / 510;

    private static readonly WeeklyFeatures Features = Make.WeeklyPartner.Description.Settings.Features();

    [Fact]
    public void HalfOfASteadyBiasIsCorrected() =>
        Assert.Equal(0.5 * Trust * Growth, ErrorsOf(weeks: 60, expectedGrowth: 0, deviation: 0.2).Drift, 1e-4);

    [Fact]
    public void AnUnbiasedForecastIsNotMovedAndAWideOneIsNarrowed()
    {
        RecentErrors errors = ErrorsOf(weeks: 60, Growth, deviation: 0.2);
        Assert.Equal(0, errors.Drift, 1e-4);
        Assert.Equal(Math.Pow(0.6, Trust), errors.Width, 1e-6);
    }

    [Fact]
    public void AForecastThatAlwaysMissesIsWidenedAtMostTwofold() =>
        Assert.Equal(Math.Pow(2, Trust), ErrorsOf(weeks: 60, expectedGrowth: 0, deviation: 0.001).Width, 1e-6);

    [Fact]
    public void AFileWithNoPastIsNotCorrected() =>
        Assert.Equal(new RecentErrors(0, 1), ErrorsOf(weeks: 1, expectedGrowth: 0, deviation: 0.2));

    [Fact]
    public void TheCorrectionMovesTheMedianAndStretchesTheQuartiles()
    {
        double[][] corrected = new RecentErrors(Drift: 0.1, Width: 1.5).Apply(Forecast(growth: 0, deviation: 1));
        Assert.Equal(0.1, corrected[0][Quantiles.Median], 1e-9);
        Assert.Equal(0.1 - (0.95 * 1.5 * 0.6745), corrected[0][Quantiles.Low50], 1e-3);
        Assert.Equal(0.1 * Math.Pow(4, 0.7), corrected[3][Quantiles.Median], 1e-9);
    }

    private static double[][] Forecast(double growth, double deviation) =>
        [
            .. Enumerable
                .Range(1, 4)
                .Select(lead => Quantiles.Deviates.Select(z => (growth * lead) + (deviation * z)).ToArray()),
        ];

    private static RecentErrors ErrorsOf(int weeks, double expectedGrowth, double deviation)
    {
        DateOnly first = WeeklyTables.LastWeek.AddDays(7 * (1 - weeks));
        double[] counts = [.. Enumerable.Range(0, weeks).Select(week => 1e5 * Math.Exp(Growth * week))];
        CaseFeed[] feeds =
        [
            .. Enumerable
                .Range(0, Places)
                .Select(place => new CaseFeed(
                    new CaseSeries($"P{place}", first, counts, CountKind.Weekly) { Period = Period.Week }
                )),
        ];
        Panel panel = Panel.KnownOn(feeds, WeeklyTables.LastWeek.AddDays(1));
        double[][] forecast = Forecast(expectedGrowth, deviation);
        return RecentErrors.Of(
            PastWeek.Replay(
                panel.Logs,
                RecentErrors.Origins,
                week => new CrossSection(panel.Logs, week, total: -1, Features.Fitter),
                past => past.Steps.Select(step => past.TrialOf(step, forecast[step]))
            )
        );
    }
}
