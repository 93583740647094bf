namespace FudanCcdc.Pipeline.Data;

/// <summary>The chain ladder: the ratio by which a value grows from each age to the next.</summary>
internal sealed class Ladder
{
    /// <summary>
    /// "No change" counts as this many dates. It counts for more after five weeks, where changes are rare.
    /// </summary>
    public const double NoChangeWeight = 0.1;
    private const double SettledNoChangeWeight = 0.5;
    private const int SettledDays = 35;

    /// <summary>The file's ratio counts as this many dates of a location's own.</summary>
    private const double FileWeight = 4;

    /// <summary>A count of this size says half as much about a ratio as a large one.</summary>
    private const double SmallCount = 20;

    /// <summary>
    /// One date's growth counts up to this factor from the usual, so that a lost week teaches little.
    /// </summary>
    private const double MostSurprise = 1.15;

    /// <summary>The ladder ends where less than this share is still to come, but not within five weeks.</summary>
    private const double LeastToCome = 0.05;

    private readonly Memory memory;

    /// <summary>By age, and then by the periods from the newest release, modulo the memory's weekdays.</summary>
    private readonly double[][] ratios;

    private Ladder(Memory memory, double[][] ratios) => (this.memory, this.ratios) = (memory, ratios);

    /// <summary>The ages at which a value may still change.</summary>
    public int Ages => ratios.Length;

    /// <summary>A file's ladder, and each location's, which is shrunk to it.</summary>
    public static (Ladder File, Ladder[] Own) Of(Triangle[] triangles)
    {
        Period period = triangles[0].Period;
        int ages = triangles.Max(triangle => triangle.Ages);
        Evidence[][] raw = Pooled(triangles, ages, _ => null);
        var memory = Memory.Choose(period, raw);
        Ladder rough = ForFile(memory, period, raw);
        Ladder file = ForFile(
            memory,
            period,
            Pooled(triangles, rough.Ages, triangle => rough.For(triangle, usual: null))
        );
        return (file, Cores.Map(triangles, triangle => file.For(triangle, rough.For(triangle, usual: null))));
    }

    /// <summary>
    /// One date's evidence. It is divided by its own size, so that a wave's peak does not outweigh the rest.
    /// </summary>
    public static Evidence Weighed(Maturing step) =>
        step.IsKnown
            ? 1 / (Math.Max(step.Before, step.After) + SmallCount) * new Evidence(step.After, step.Before)
            : default;

    /// <summary>The ratio from an age, in the period that ends so many after the newest release.</summary>
    public double Ratio(int age, int ahead) =>
        age < Ages ? ratios[age][((ahead % memory.Weekdays) + memory.Weekdays) % memory.Weekdays] : 1;

    /// <summary>The factor by which the date that now has an age is still to grow.</summary>
    public double ToCome(int age)
    {
        double factor = 1;
        for (int later = age; later < Ages; later++)
        {
            factor *= Ratio(later, ahead: later - age + 1);
        }

        return factor;
    }

    private static Ladder ForFile(Memory memory, Period period, Evidence[][] growth)
    {
        int settled = Math.Max(1, SettledDays / period.UsualDays);
        var whole = new Ladder(
            memory,
            [
                .. growth.Select(
                    (steps, age) =>
                        Ratios(memory, steps, _ => 1, age < settled ? NoChangeWeight : SettledNoChangeWeight)
                ),
            ]
        );
        int ages = whole.Ages;
        while (ages > settled && whole.ToCome(ages - 1) < 1 + LeastToCome)
        {
            ages--;
        }

        return new Ladder(memory, whole.ratios[..ages]);
    }

    private static double[] Ratios(Memory memory, Evidence[] steps, Func<int, double> prior, double priorWeight) =>
        [
            .. Enumerable
                .Range(0, memory.Weekdays)
                .Select(ahead => memory.Recall(steps, ahead).Towards(prior(ahead), priorWeight)),
        ];

    /// <summary>By age, and then by periods back.</summary>
    private static Evidence[][] Pooled(Triangle[] triangles, int ages, Func<Triangle, Ladder?> usualOf)
    {
        int reach = Memory.ReachIn(triangles[0].Period);
        Evidence[][] sums = [.. Enumerable.Range(0, ages).Select(_ => new Evidence[reach])];
        foreach (Triangle triangle in triangles)
        {
            Ladder? usual = usualOf(triangle);
            for (int age = 0; age < ages; age++)
            {
                AddSteps(triangle, age, usual, sums[age]);
            }
        }

        return sums;
    }

    private static void AddSteps(Triangle triangle, int age, Ladder? usual, Evidence[] sums)
    {
        for (int back = 0; back < Math.Min(sums.Length, triangle.Dates); back++)
        {
            Maturing step = triangle.Step(age, back);
            if (usual is not null && step.IsKnown)
            {
                double expected = (step.Before * usual.Ratio(age, -back)) + SmallCount;
                step = step with
                {
                    After =
                        Math.Clamp(step.After + SmallCount, expected / MostSurprise, expected * MostSurprise)
                        - SmallCount,
                };
            }

            sums[back] += Weighed(step);
        }
    }

    private Ladder For(Triangle triangle, Ladder? usual)
    {
        var steps = new Evidence[Memory.ReachIn(triangle.Period)];
        var own = new double[Ages][];
        for (int age = 0; age < Ages; age++)
        {
            Array.Clear(steps);
            AddSteps(triangle, age, usual, steps);
            own[age] = Ratios(memory, steps, ahead => Ratio(age, ahead), FileWeight);
        }

        return new Ladder(memory, own);
    }
}
