namespace FudanCcdc.Pipeline.Pretraining;

/// <summary>
/// A made-up region that is measured twice. The signal is a second view of the same curves, earlier or later, flatter
/// or steeper, with reporting errors of its own. Some signals are wholly or partly of another disease.
/// </summary>
internal sealed record CompanionRegion(LogHistory[] Counts, LogHistory[] Signal)
{
    /// <summary>SD of the real ups and downs that both views share, in one place and in all.</summary>
    private static readonly Prior LocalSwings = Prior.LogUniform(0.03, 0.2);
    private static readonly Prior SharedSwings = Prior.LogUniform(0.02, 0.15);
    private const double SwingWeeks = 3;

    /// <summary>The weeks by which the signal comes first, and the power of the curve that it follows.</summary>
    private static readonly Prior WeeksEarlier = Prior.Uniform(-0.6, 1.2);
    private static readonly Prior Steepness = Prior.Uniform(0.75, 1.1);

    private const double UselessShare = 0.2;
    private const double MixedShare = 0.15;

    /// <summary>
    /// How often a signal is not given, is missing in a place, is published a week off, or is still to be revised.
    /// </summary>
    private const double AbsentShare = 0.15;
    private const double MissingShare = 0.07;
    private const double BehindShare = 0.15;
    private const double AheadShare = 0.12;
    private const double UnrevisedShare = 0.25;

    /// <summary>
    /// In some regions reporting lapses for a while, and each place's counts lose up to so much on the log scale.
    /// </summary>
    private const double LapseShare = 0.1;
    private static readonly Prior LapseSize = Prior.Uniform(0, 1.5);
    private static readonly WholePrior LapseWeeks = new(4, 30);

    /// <summary>The same number always gives the same region.</summary>
    public static CompanionRegion Draw(int number, int places, int weeks)
    {
        var random = new Random(number);

        // The other disease has the same season, so that it passes for this one at first sight.
        int season = random.Next();
        double[][] own = WithSwings(TrendRegion.Draw(new Random(season), places, weeks, noise: random), random);
        double[][] other = WithSwings(TrendRegion.Draw(new Random(season), places, weeks, noise: random), random);
        double ownShare = random.NextDouble() switch
        {
            < UselessShare => 0,
            < UselessShare + MixedShare => random.NextDouble(),
            _ => 1,
        };
        double earlier = WeeksEarlier.Draw(random);
        double power = Steepness.Draw(random);
        return new CompanionRegion(
            WeeklyReports.Of(random.Chance(LapseShare) ? WithLapse(own, random) : own, random),
            WeeklyReports.Of([.. own.Zip(other, View)], random)
        );

        double[] View(double[] curve, double[] another) =>
            [
                .. Enumerable
                    .Range(0, weeks)
                    .Select(week =>
                    {
                        double time = Math.Clamp(week + earlier, 0, weeks - 1);
                        double seen = double.Lerp(curve[(int)time], curve[(int)Math.Ceiling(time)], time % 1);
                        return Math.Pow(double.Lerp(another[week], seen, ownShare), power);
                    }),
            ];
    }

    /// <summary>The signal as a forecaster might have it in a week.</summary>
    public LogHistory?[] KnownIn(DateOnly week, Random random)
    {
        if (random.Chance(AbsentShare))
        {
            return [];
        }

        int lead = random.NextDouble() switch
        {
            < BehindShare => -1,
            < BehindShare + AheadShare => 1,
            _ => 0,
        };
        LogHistory[] known = Array.ConvertAll(Signal, place => place.Until(Period.Week.Shift(week, lead)));
        known = random.Chance(UnrevisedShare) ? FirstReports.Of(known, random) : known;
        return [.. known.Select(place => random.Chance(MissingShare) ? (LogHistory?)null : place)];
    }

    private static double[][] WithLapse(double[][] curves, Random random)
    {
        int first = random.Next(curves[0].Length);
        int end = first + LapseWeeks.Draw(random);
        return Array.ConvertAll(curves, curve =>
        {
            double kept = Math.Exp(-LapseSize.Draw(random));
            return curve.Select((value, week) => week >= first && week < end ? kept * value : value).ToArray();
        });
    }

    private static double[][] WithSwings(double[][] curves, Random random)
    {
        double[] shared = random.Drift(curves[0].Length, SharedSwings.Draw(random), SwingWeeks);
        double size = LocalSwings.Draw(random);
        return Array.ConvertAll(curves, curve =>
        {
            double[] local = random.Drift(curve.Length, size, SwingWeeks);
            return curve.Select((value, week) => value * Math.Exp(shared[week] + local[week])).ToArray();
        });
    }
}
