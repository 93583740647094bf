namespace FudanCcdc.Pipeline.Pretraining;

/// <summary>Turns a smooth curve into the counts that an agency would publish. SDs are on the log scale.</summary>
internal static class DailyReports
{
    private static readonly Prior PeakCasesADay = Prior.LogUniform(15, 50_000);

    /// <summary>Cases a day that come from elsewhere, whatever the epidemic does.</summary>
    private static readonly Prior Trickle = Prior.LogUniform(0.005, 1);

    /// <summary>The share of places with no weekday pattern, and the SD of a weekday's effect in the others.</summary>
    private const double EvenWeekShare = 0.2;
    private static readonly Prior WeekdayEffect = Prior.Uniform(0.03, 0.45);

    /// <summary>SD of a day's reporting error.</summary>
    private static readonly Prior DailyNoise = Prior.LogUniform(0.03, 0.4);

    /// <summary>SD of the daily change in an error that lasts, and the share of that error kept each day.</summary>
    private static readonly Prior LastingNoise = Prior.LogUniform(0.005, 0.05);
    private const double LastingNoiseKept = 0.88;

    /// <summary>Cases come in clusters, which at low incidence make whole weeks run high or low.</summary>
    private static readonly Prior Clustering = Prior.Uniform(0, 0.7);
    private const double ClusterOffset = 3;

    /// <summary>The share of places that also have <see cref="ReportingHabits"/>.</summary>
    private const double HabitShare = 0.35;

    public static CaseSeries Of(string name, DateOnly start, double[] curve, Random random)
    {
        double scale = PeakCasesADay.Draw(random) / (curve.Max() + 1e-12);
        double trickle = Trickle.Draw(random);
        double weekdayEffect = random.Chance(EvenWeekShare) ? 0 : WeekdayEffect.Draw(random);
        double dailyNoise = DailyNoise.Draw(random);
        double lastingNoise = LastingNoise.Draw(random);
        double[] weekdays = [.. Enumerable.Range(0, 7).Select(_ => random.Gaussian(weekdayEffect))];
        double clustering = Clustering.Draw(random);
        double lastingError = 0;
        var counts = new double[curve.Length];
        for (int day = 0; day < counts.Length; day++)
        {
            double mean = (scale * curve[day]) + trickle;
            double lastingChange = random.Gaussian(lastingNoise + (clustering / Math.Sqrt(ClusterOffset + mean)));
            lastingError = (LastingNoiseKept * lastingError) + lastingChange;
            counts[day] = random.Cases(mean * Math.Exp(weekdays[day % 7] + random.Gaussian(dailyNoise) + lastingError));
        }

        var series = new CaseSeries(name, start, counts);
        return random.Chance(HabitShare)
            ? ReportingHabits.Apply(series, ReportingHabits.Draw(random) & ~Habit.TinyCounts, random.Next())
            : series;
    }
}
