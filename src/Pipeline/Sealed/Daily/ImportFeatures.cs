using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>
/// What the file's other locations are doing, in three weighted means: over those that rose and fell with this one,
/// over all of them, and over those that did so two weeks earlier. The weights measure likeness and come from no
/// equation. All inputs are zero for a location that is alone in its file.
/// </summary>
internal static class ImportFeatures
{
    /// <summary>A source's weight grows by a factor of e for each rise of this much in likeness.</summary>
    private const float Selectivity = 0.1f;

    /// <summary>A source with this many cases counts half, since a small one's curve is mostly noise.</summary>
    private const double CasesForHalfWeight = 5000;

    private const int LeadWeeks = 2;

    private static readonly FeatureColumn<Week>[] All =
    [
        new("source_growth", week => Mean(week.Growth, by: week.Alike, scale: 3)),
        new("sources_surging", week => Mean(week.Surge, by: week.Alike, scale: 3)),
        new("pressure", week => Mean(week.LevelAboveOwn, by: week.Alike, scale: 1)),
        new("likeness", week => Mean(week.Likeness, by: week.Alike, scale: 2)),
        new("source_acceleration", week => week.IsLatest ? Mean(week.Acceleration, by: week.Alike, scale: 5) : 0),
        new("all_growth", week => Mean(week.Growth, by: week.Even, scale: 4)),
        new("all_surging", week => Mean(week.Surge, by: week.Even, scale: 4)),
        new("leaders_growth", week => Mean(week.Growth, by: week.Leading, scale: 3)),
    ];

    public static FeatureBlock Block { get; } = new("imports", All.Names(), Compute);

    private static float[] Compute(Window window, Sources sources)
    {
        History history = window.History;
        WeeklyCurve[] others = Array.FindAll(sources.Until(history.LastDay), source =>
            source.Location != history.Location
        );
        if (others.Length == 0)
        {
            return new float[Window.Weeks * All.Length];
        }

        var week = new Week(new WeeklyCurve(history), others);
        return All.Evaluate(week.MoveTo);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Mean(float[] values, float[] by, float scale)
    {
        float sum = 0;
        for (int source = 0; source < values.Length; source++)
        {
            sum += scale * by[source] * values[source];
        }

        return sum;
    }

    /// <summary>
    /// The sources in one week. Each array has an entry for each source, and each set of weights sums to 1.
    /// </summary>
    private sealed class Week
    {
        /// <summary>A source counts as wholly surging from a weekly log growth of 0.4.</summary>
        private const float SurgePerGrowth = 2.5f;

        private readonly WeeklyCurve own;
        private readonly WeeklyCurve[] sources;

        public Week(WeeklyCurve own, WeeklyCurve[] sources)
        {
            this.own = own;
            this.sources = sources;
            Likeness = Array.ConvertAll(sources, source => own.LikenessTo(source, weeksEarlier: 0));
            Alike = Weights(Likeness);
            Even = Weights(new float[sources.Length]);
            Leading = Weights(Array.ConvertAll(sources, source => own.LikenessTo(source, LeadWeeks)));
            Growth = new float[sources.Length];
            Surge = new float[sources.Length];
            LevelAboveOwn = new float[sources.Length];
            Acceleration = new float[sources.Length];
        }

        public float[] Likeness { get; }

        public float[] Alike { get; }

        public float[] Even { get; }

        public float[] Leading { get; }

        public float[] Growth { get; }

        public float[] Surge { get; }

        public float[] LevelAboveOwn { get; }

        public float[] Acceleration { get; }

        public bool IsLatest { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Week MoveTo(int step)
        {
            int week = WeeklyCurve.Weeks - Window.Weeks + step;
            IsLatest = step == Window.Weeks - 1;
            for (int i = 0; i < sources.Length; i++)
            {
                Growth[i] = sources[i].Growth[week];
                Surge[i] = Math.Clamp(Growth[i] * SurgePerGrowth, 0, 1);
                LevelAboveOwn[i] = sources[i].Level[week] - own.Level[week];
                Acceleration[i] = sources[i].RecentGrowth - Growth[i];
            }

            return this;
        }

        private float[] Weights(float[] likeness)
        {
            var weights = new float[sources.Length];
            for (int i = 0; i < weights.Length; i++)
            {
                float firmness = (float)(sources[i].Cases / (sources[i].Cases + CasesForHalfWeight));
                weights[i] = firmness * MathF.Exp(likeness[i] / Selectivity);
            }

            TensorPrimitives.Divide(weights, TensorPrimitives.Sum<float>(weights), weights);
            return weights;
        }
    }
}
