using System.Numerics.Tensors;

namespace FudanCcdc.Pipeline.Features;

/// <summary>What brings a run of high counts down again.</summary>
internal enum Restraint
{
    /// <summary>Waning sums of cases. A peak uses up many people, and a trough saves few.</summary>
    Immunity,

    /// <summary>Waning means of log counts: plain reversion to the mean, with no epidemiology.</summary>
    Reversion,
}

/// <summary>What a <see cref="GrowthRegression"/> remembers of one place's log counts, period by period.</summary>
internal sealed class GrowthMemory
{
    public const int Terms = 11;

    /// <summary>The constant and two yearly harmonics come first.</summary>
    public const int SeasonalTerms = 5;

    /// <summary>The term of the ten-week memory.</summary>
    public const int WaveTerm = 8;

    private const float WeeksInYear = (float)(Period.DaysInYear / Period.DaysInWeek);

    /// <summary>The memories last about so many weeks. The last two start from the place's mean.</summary>
    private static readonly float[] MemoryWeeks = [3, 10, 52, 104];
    private const int ShortMemories = 2;

    private readonly Restraint restraint;
    private readonly float perYear;
    private readonly float[] kept;
    private readonly float mean;
    private float[] memories;
    private float before;
    private float recent;

    /// <summary>Starts before the first of some logs. It keeps only their mean.</summary>
    public GrowthMemory(ReadOnlySpan<float> logs, double periodsInYear, Restraint restraint)
    {
        this.restraint = restraint;
        perYear = (float)periodsInYear;
        kept = Array.ConvertAll(MemoryWeeks, weeks => MathF.Exp(-WeeksInYear / perYear / weeks));
        float[] values = [.. logs];
        if (restraint == Restraint.Immunity)
        {
            TensorPrimitives.Exp(values, values);
        }

        mean = TensorPrimitives.Sum(values) / values.Length;
        Latest = before = recent = logs[0];
        memories = new float[kept.Length];
        memories.AsSpan(..ShortMemories).Fill(Relative(Latest));
        memories.AsSpan(ShortMemories..).Fill(restraint == Restraint.Immunity ? 1 : 0);
    }

    public float Latest { get; private set; }

    public GrowthMemory Copy()
    {
        var copy = (GrowthMemory)MemberwiseClone();
        copy.memories = [.. memories];
        return copy;
    }

    public void Add(float log)
    {
        before = Latest;
        Latest = log;
        recent = float.Lerp(log, recent, kept[0]);
        float relative = Relative(log);
        for (int memory = 0; memory < memories.Length; memory++)
        {
            memories[memory] = float.Lerp(relative, memories[memory], kept[memory]);
        }
    }

    /// <summary>The regressors of the next period's growth.</summary>
    /// <param name="time">Periods after the fit's last, which fixes the time of year.</param>
    /// <param name="terms">Receives them.</param>
    public void Describe(int time, Span<float> terms)
    {
        (float sine, float cosine) = MathF.SinCos(2 * MathF.PI * time / perYear);
        terms[0] = 1;
        terms[1] = sine;
        terms[2] = cosine;
        terms[3] = 2 * sine * cosine;
        terms[4] = (cosine * cosine) - (sine * sine);
        terms[5] = Latest - before;
        terms[6] = (Latest - recent) / kept[0];
        for (int memory = 0; memory < memories.Length; memory++)
        {
            // A square root, because one severe season is mostly more testing, not more immunity.
            terms[Terms - memories.Length + memory] =
                restraint == Restraint.Immunity ? 2 * (MathF.Sqrt(memories[memory]) - 1) : memories[memory];
        }
    }

    private float Relative(float log) => restraint == Restraint.Immunity ? MathF.Exp(log) / mean : log - mean;
}
