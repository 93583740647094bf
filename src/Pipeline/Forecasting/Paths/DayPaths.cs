using System.Numerics.Tensors;
using FudanCcdc.Pipeline.Features;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// Makes daily, weekly and cumulative targets three views of one distribution, because quantiles of a sum are not sums
/// of quantiles. Days share a trend and have their own noise. Each calendar week is then scaled so that its total has
/// the prospect's weekly quantiles.
/// </summary>
internal static class DayPaths
{
    public const int Count = 400;

    private const double MostTrendShare = 0.99;

    // The same draws serve every location, so a forecast does not depend on which others are in the run.
    private static readonly (double[] Trend, double[] Noise)[] Draws = [.. Draw().Take(Targets.LongestLead)];

    /// <summary>Counts by lead and path.</summary>
    public static double[][] Of(Prospect prospect, DateOnly lastDay, int leads)
    {
        var paths = new List<double[]>();
        while (paths.Count < leads)
        {
            int first = paths.Count;
            int weekEnd = Period.Week.EndOf(lastDay.AddDays(first + 1)).DaysAfter(lastDay);
            int end = Math.Min(weekEnd, Targets.LongestLead);
            double[] trend = Draws[end - 1].Trend;
            double[] week = prospect.SevenDays[end - 1];
            double trendShare = Math.Min(Spread(week) / prospect.Ahead[first..end].Average(Spread), MostTrendShare);
            double noiseShare = Math.Sqrt(1 - (trendShare * trendShare));
            for (int index = first; index < end; index++)
            {
                double[] day = new double[Count];
                double[] noise = Draws[index].Noise;
                double[] quantiles = prospect.Ahead[index];
                for (int path = 0; path < Count; path++)
                {
                    day[path] = Quantiles.CountAt(quantiles, (trendShare * trend[path]) + (noiseShare * noise[path]));
                }

                paths.Add(day);
            }

            if (end == weekEnd)
            {
                ScaleWeek([.. paths[first..]], week, trend);
            }
        }

        for (int index = 0; prospect.FromOnePath && index < leads; index++)
        {
            Centre(paths[index], prospect.Ahead[index][Quantiles.Median]);
        }

        return [.. paths[..leads]];
    }

    private static void ScaleWeek(double[][] days, double[] weekQuantiles, double[] trend)
    {
        for (int path = 0; path < Count; path++)
        {
            double wanted = Quantiles.CountAt(weekQuantiles, trend[path]);
            double total = 0;
            foreach (double[] day in days)
            {
                total += day[path];
            }

            foreach (double[] day in days)
            {
                day[path] = total > 0 ? day[path] / total * wanted : wanted / days.Length;
            }
        }
    }

    /// <summary>Scales a day's draws so that their median is the model's point forecast.</summary>
    private static void Centre(double[] draws, double median)
    {
        double drawn = DrawQuantiles.Of(draws)[Quantiles.Median];
        if (drawn > 0)
        {
            TensorPrimitives.Multiply(draws, median / drawn, draws);
        }
    }

    private static double Spread(double[] quantiles) =>
        1e-9 + Math.Log((1 + quantiles[Quantiles.High50]) / (1 + quantiles[Quantiles.Low50]));

    private static IEnumerable<(double[] Trend, double[] Noise)> Draw()
    {
        var random = new Random(1);
        double[] strata = Copula.Strata(Count);
        foreach (double[] trend in Copula.DailyTrend.Draw(Count, random))
        {
            double[] noise = [.. strata];
            random.Shuffle(noise);
            yield return (trend, noise);
        }
    }
}
