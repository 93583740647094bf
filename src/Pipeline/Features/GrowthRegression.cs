using System.Numerics.Tensors;
using FudanCcdc.Mechanistic.Fitting;

namespace FudanCcdc.Pipeline.Features;

/// <summary>
/// One place's evidence on a regression that runs weeks or months on to the season's end:
/// <code>growth = a + two yearly harmonics + recent growth − Σ κ · memory of earlier cases</code>
/// With <see cref="Restraint.Immunity"/> it is the nonlocal model's growth rate under a seasonal β and waning immunity.
/// Coefficients are fitted to all places, and then each place's are moved as far as its own past warrants.
/// </summary>
internal sealed class GrowthRegression
{
    private const int Terms = GrowthMemory.Terms;

    /// <summary>The priors hold a coefficient as firmly as this many years of data would.</summary>
    private const double PooledPriorYears = 0.2;
    private const double OwnSeasonPriorYears = 0.4;
    private const double OwnMemoryPriorYears = 0.6;

    /// <summary>
    /// With no evidence, a year of growth is expected to lose this much for each unit of a wave's memory.
    /// </summary>
    private const double UsualRestraint = 1.5;

    /// <summary>Places move together, so a period of many counts for no more than a period of this many.</summary>
    private const double IndependentPlaces = 3;

    /// <summary>A change in the log is taken as at most this in a week, and twice that in a month.</summary>
    private const float FastestWeeklyGrowth = 1;

    /// <summary>A run stays within this of the range of logs that it has seen.</summary>
    private const float Room = 0.5f;

    private readonly double[] curvature = new double[Terms * Terms];
    private readonly double[] moments = new double[Terms];
    private readonly double periodsInYear;
    private readonly (float Low, float High) range;
    private readonly GrowthMemory memory;

    /// <param name="logs">Log counts, oldest first, with gaps bridged. All places end in the same period.</param>
    /// <param name="counts">NaN where a log is only bridged.</param>
    /// <param name="periodsInYear">About 52, or 12.</param>
    /// <param name="restraint">The kind of memory.</param>
    public GrowthRegression(
        ReadOnlySpan<float> logs,
        ReadOnlySpan<double> counts,
        double periodsInYear,
        Restraint restraint
    )
    {
        this.periodsInYear = periodsInYear;
        range = (TensorPrimitives.Min(logs) - Room, TensorPrimitives.Max(logs) + Room);
        memory = new GrowthMemory(logs, periodsInYear, restraint);
        float fastest = FastestWeeklyGrowth * (float)Math.Sqrt(Period.Week.PerYear / periodsInYear);
        int rows = logs.Length - 1;
        var columns = new float[Terms * rows];
        var growth = new float[rows];
        Span<float> terms = stackalloc float[Terms];
        for (int row = 0; row < rows; row++)
        {
            memory.Add(logs[row]);
            if (!double.IsNaN(counts[row] + counts[row + 1]))
            {
                growth[row] = Math.Clamp(logs[row + 1] - logs[row], -fastest, fastest);
                memory.Describe(row - rows, terms);
                for (int term = 0; term < Terms; term++)
                {
                    columns[(term * rows) + row] = terms[term];
                }
            }
        }

        memory.Add(logs[^1]);
        for (int term = 0; term < Terms; term++)
        {
            ReadOnlySpan<float> column = columns.AsSpan(term * rows, rows);
            moments[term] = TensorPrimitives.Dot(column, growth);
            for (int other = 0; other <= term; other++)
            {
                curvature[(term * Terms) + other] = TensorPrimitives.Dot(column, columns.AsSpan(other * rows, rows));
            }
        }
    }

    /// <summary>The coefficients that some places share.</summary>
    public static double[] Pooled(IReadOnlyList<GrowthRegression> places)
    {
        var curvature = new double[Terms * Terms];
        var moments = new double[Terms];
        double share = Math.Min(1, IndependentPlaces / places.Count);
        foreach (GrowthRegression place in places)
        {
            TensorPrimitives.MultiplyAdd<double>(place.curvature, share, curvature, curvature);
            TensorPrimitives.MultiplyAdd<double>(place.moments, share, moments, moments);
        }

        double periodsInYear = places[0].periodsInYear;
        var prior = new double[Terms];
        prior[GrowthMemory.WaveTerm] = -UsualRestraint / periodsInYear;
        return Solve(curvature, moments, prior, _ => PooledPriorYears * periodsInYear);
    }

    /// <summary>The last log, and then that of each period ahead.</summary>
    public float[] RunOn(double[] pooled, int periods)
    {
        double[] own = Solve(curvature, moments, pooled, term =>
            periodsInYear * (term < GrowthMemory.SeasonalTerms ? OwnSeasonPriorYears : OwnMemoryPriorYears)
        );
        float[] coefficients = Array.ConvertAll(own, coefficient => (float)coefficient);
        GrowthMemory ahead = memory.Copy();
        Span<float> terms = stackalloc float[Terms];
        var logs = new float[periods + 1];
        logs[0] = ahead.Latest;
        for (int period = 0; period < periods; period++)
        {
            ahead.Describe(period, terms);
            float next = ahead.Latest + TensorPrimitives.Dot(coefficients, terms);
            logs[period + 1] = Math.Clamp(next, range.Low, range.High);
            ahead.Add(logs[period + 1]);
        }

        return logs;
    }

    private static double[] Solve(double[] curvature, double[] moments, double[] prior, Func<int, double> firmness) =>
        new Ridge(curvature, [.. Enumerable.Range(0, Terms).Select(firmness)]).Solve(moments, prior);
}
