using FudanCcdc.Mechanistic.Nonlocal;
using FudanCcdc.Pipeline.Fits;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>A weekly network's whole input.</summary>
internal sealed class WeeklyFeatures(IReadOnlyList<WeeklyBlock> blocks, NonlocalFitOptions nonlocal)
{
    private readonly StepColumn[] eachWeek = [.. blocks.SelectMany(block => block.EachWeek)];
    private readonly FeatureColumn<WeeklyView>[] context = [.. blocks.SelectMany(block => block.Context)];

    public WindowFitter Fitter { get; } = new(nonlocal);

    public int Width => eachWeek.Length;

    public int Context => context.Length;

    /// <summary>The columns of each step, and then those of the context.</summary>
    public string[] Names =>
        [
            .. blocks.SelectMany(block => block.EachWeek.Select(column => $"{block.Name}.{column.Name}")),
            .. blocks.SelectMany(block => block.Context.Select(column => $"{block.Name}.{column.Name}")),
        ];

    public float[] Compute(CrossSection file, int place)
    {
        var view = new WeeklyView(file, place);
        var input = new float[(PlaceSignals.Steps * Width) + Context];
        int at = 0;
        for (int back = PlaceSignals.Steps - 1; back >= 0; back--)
        {
            foreach (StepColumn column in eachWeek)
            {
                input[at++] = Limited(column.Formula(view, back));
            }
        }

        foreach (FeatureColumn<WeeklyView> column in context)
        {
            input[at++] = Limited(column.Formula(view));
        }

        return input;
    }

    private static float Limited(float value) =>
        float.IsNaN(value) ? 0 : Math.Clamp(value, -FeatureSet.Limit, FeatureSet.Limit);
}
