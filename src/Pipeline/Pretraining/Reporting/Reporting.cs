using System.Numerics.Tensors;
using FudanCcdc.Mechanistic.Kernels;
using FudanCcdc.Mechanistic.Observation;

namespace FudanCcdc.Pipeline.Pretraining;

/// <summary>
/// One agency's way from infections to counts, by day or by week: the <see cref="ObservationModel"/>, with errors that
/// it does not know. Every simulator shares it, so that they differ only in their infections.
/// </summary>
internal sealed class Reporting
{
    /// <summary>SDs of the log of a weekday's factor, and of an outlier's.</summary>
    private static readonly Prior WeekdayEffect = Prior.Uniform(0.03, 0.45);
    private const double OutlierSize = 0.8;

    /// <summary>
    /// Added to the expected cases, so that the effect of clusters stays finite where there are none.
    /// </summary>
    private const double ClusterOffset = 4;

    private readonly ReportingPriors priors;
    private readonly Random random;
    private readonly ObservationModel delay;
    private readonly ObservationModel weekdays;
    private readonly double size;
    private readonly double sizeSpread;
    private readonly double background;
    private readonly double trickle;
    private readonly double scatter;
    private readonly double clusters;
    private readonly double lastingError;
    private readonly double lastingClusters;
    private readonly double outlierChance;

    /// <summary>The log error that all places have in each report.</summary>
    private readonly double[] sharedErrors;

    public Reporting(ReportingPriors priors, Lag lag, int days, Random random)
    {
        this.priors = priors;
        this.random = random;
        delay = new ObservationModel(lag);
        weekdays = new ObservationModel(Lag.None) { Weekdays = DrawWeekdays() };
        size = priors.Size.Draw(random);
        sizeSpread = priors.SizeSpread.Draw(random);
        background = priors.Background.Draw(random);
        trickle = priors.Trickle.Draw(random);
        scatter = priors.Scatter.Draw(random);
        clusters = priors.Clusters.Draw(random);
        lastingError = priors.LastingError.Draw(random);
        lastingClusters = priors.LastingClusters.Draw(random);
        outlierChance = priors.OutlierChance.Draw(random);
        sharedErrors = DrawSharedErrors(days);
    }

    /// <summary>One place's reports, from its infections by day. A missing one is NaN.</summary>
    public double[] Counts(double[] infections)
    {
        double[] cases = SummedIntoReports(Delayed(infections));
        ScaleToPlace(cases);
        cases = weekdays.Expected(cases);
        MultiplyByErrors(cases);
        return WithCountNoise(cases);
    }

    private double[] DrawWeekdays()
    {
        if (!random.Chance(priors.WeekdayShare))
        {
            return [];
        }

        double effect = WeekdayEffect.Draw(random);
        double[] factors = [.. Enumerable.Range(0, Period.DaysInWeek).Select(_ => random.Factor(effect))];
        double mean = factors.Average();
        return Array.ConvertAll(factors, factor => factor / mean);
    }

    private double[] DrawSharedErrors(int days)
    {
        int reports = days / priors.DaysInReport;
        double[] errors = random.Drift(reports, priors.SharedError.Draw(random), priors.MemoryReports);
        double christmas = priors.ChristmasError.Draw(random);
        for (int report = 0; report < reports; report++)
        {
            int middleDay = (report * priors.DaysInReport) + (priors.DaysInReport / 2);
            errors[report] += HolidayCalendar.IsChristmas(SimulatedRegion.DateOf(middleDay, days)) ? christmas : 0;
        }

        return errors;
    }

    /// <summary>
    /// Earlier days were like the first, or every series would open with a rise that no epidemic made.
    /// </summary>
    private ReadOnlySpan<double> Delayed(double[] infections)
    {
        int earlier = delay.Delay.Weights.Length;
        return delay.Expected([.. Enumerable.Repeat(infections[0], earlier), .. infections]).AsSpan(earlier);
    }

    private double[] SummedIntoReports(ReadOnlySpan<double> days)
    {
        var reports = new double[sharedErrors.Length];
        for (int report = 0; report < reports.Length; report++)
        {
            reports[report] = TensorPrimitives.Sum(days.Slice(report * priors.DaysInReport, priors.DaysInReport));
        }

        return reports;
    }

    private void ScaleToPlace(double[] cases)
    {
        double ownSize = size * random.Factor(sizeSpread);
        double unit = priors.SizeIsPeak ? cases.Max() : cases.Average();
        for (int report = 0; report < cases.Length; report++)
        {
            double share = unit > 0 ? cases[report] / unit : 0;
            cases[report] = (ownSize * (share + background)) + trickle;
        }
    }

    private void MultiplyByErrors(double[] cases)
    {
        double[] drift = random.Drift(cases.Length, 1, priors.MemoryReports);
        for (int report = 0; report < cases.Length; report++)
        {
            double lasting = lastingError + (lastingClusters / Math.Sqrt(cases[report] + ClusterOffset));
            double outlier = random.Chance(outlierChance) ? random.Gaussian(OutlierSize) : 0;
            cases[report] *= Math.Exp(sharedErrors[report] + (lasting * drift[report]) + outlier);
        }
    }

    private double[] WithCountNoise(double[] cases)
    {
        double ownScatter = scatter * random.Factor(priors.ScatterSpread);
        return Array.ConvertAll(cases, expected =>
        {
            double variance = (ownScatter * ownScatter) + ((clusters - 1) / (expected + ClusterOffset));
            ObservationModel noise = delay with { Scatter = Math.Sqrt(variance) };
            return random.Chance(priors.MissingChance) ? double.NaN : noise.DrawCount(expected, random);
        });
    }
}
