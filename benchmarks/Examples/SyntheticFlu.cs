using FudanCcdc.Pipeline.Pretraining;

namespace FudanCcdc.Benchmarks.Examples;

/// <summary>One week's count in one place, as published on a day.</summary>
internal sealed record Release(string Location, DateOnly Date, DateOnly AsOf, double Admissions);

/// <summary>Four winters of made-up admissions, from the seasonal simulator. The last has vintages.</summary>
internal static class SyntheticFlu
{
    private const int Weeks = 199;

    /// <summary>The simulator ends at New Year, so it runs on past the file's last week to keep its holidays.</summary>
    private const int SimulatedWeeks = 231;

    /// <summary>Admissions out of season, as a share of the mean week.</summary>
    private const double Background = 0.05;

    /// <summary>SD of the log of a week's reporting error.</summary>
    private const double Noise = 0.06;

    /// <summary>A flu-like year has at least this share of its cases from December to March.</summary>
    private const double WinterShare = 0.75;

    /// <summary>No flu-like year has more than this many times the cases of another.</summary>
    private const double WidestYearRatio = 2.5;

    private static readonly DateOnly FirstWeek = new(2021, 8, 7);
    private static readonly DateOnly FirstRelease = new(2024, 10, 2);

    /// <summary>The chance that an admission not yet reported is in the next Wednesday's release.</summary>
    private static readonly double[] ReportChances = [0.8, 0.7, 1];

    public static (string Name, double MeanWeek, int Population)[] Places { get; } =
    [
        ("Capital", 400, 9_000_000),
        ("Coast", 220, 5_000_000),
        ("Highlands", 45, 1_000_000),
        ("Islands", 12, 300_000),
        ("Lakes", 90, 2_000_000),
        ("Plains", 140, 3_000_000),
    ];

    public static Release[] Draw()
    {
        // The simulator draws all kinds of disease, so this takes the first that looks like flu.
        double[][] curves = Enumerable
            .Range(1, int.MaxValue)
            .Select(seed => SeasonalRegion.Draw(new Random(seed), Places.Length, SimulatedWeeks))
            .First(IsFluLike);
        var random = new Random(1);
        List<Release> releases = [];
        foreach ((int place, double[] curve) in curves.Index())
        {
            double usual = curve.Average();
            for (int week = 0; week < Weeks; week++)
            {
                double mean = Places[place].MeanWeek * ((curve[week] / usual) + Background);
                double count = random.Cases(mean * Math.Exp(random.Gaussian(Noise)));
                releases.AddRange(Publish(Places[place].Name, EndOf(week), (int)count, random));
            }
        }

        return [.. releases];
    }

    private static DateOnly EndOf(int week) => FirstWeek.AddDays(7 * week);

    private static bool IsFluLike(double[][] curves)
    {
        (DateOnly End, double Cases)[][] years =
        [
            .. Enumerable.Range(0, Weeks).Select(week => (EndOf(week), curves.Sum(curve => curve[week]))).Chunk(52),
        ];
        double[] totals = Array.ConvertAll(years, year => year.Sum(week => week.Cases));
        double[] winters = Array.ConvertAll(years, year =>
            year.Where(week => week.End.Month is 12 or <= 3).Sum(week => week.Cases)
        );
        return totals.Max() < WidestYearRatio * totals.Min()
            && winters.Zip(totals).All(year => year.First > WinterShare * year.Second);
    }

    /// <summary>A row for each Wednesday on which the week's count is new or has grown.</summary>
    private static IEnumerable<Release> Publish(string place, DateOnly end, int count, Random random)
    {
        DateOnly wednesday = end.AddDays(4);
        if (wednesday < FirstRelease)
        {
            // Older weeks are settled when they first appear.
            yield return new Release(place, end, wednesday, count);
            yield break;
        }

        int reported = 0;
        foreach ((int age, double chance) in ReportChances.Index())
        {
            int added = Enumerable.Range(0, count - reported).Count(_ => random.Chance(chance));
            reported += added;
            if (age == 0 || added > 0)
            {
                yield return new Release(place, end, wednesday.AddDays(7 * age), reported);
            }
        }
    }
}
