namespace FudanCcdc.Pipeline.Sealed;

/// <summary>One input of the network: its name in a model file, beside its formula.</summary>
/// <typeparam name="TStep">What the formula is given for each step of the LSTM.</typeparam>
internal sealed record FeatureColumn<TStep>(string Name, Func<TStep, float> Formula);

internal static class FeatureColumns
{
    public static string[] Names<TStep>(this FeatureColumn<TStep>[] columns) =>
        Array.ConvertAll(columns, column => column.Name);

    /// <summary>Every column at each of <see cref="Window.Weeks"/> steps. Steps before the first are zero.</summary>
    public static float[] Evaluate<TStep>(
        this FeatureColumn<TStep>[] columns,
        Func<int, TStep> describeStep,
        int firstStep = 0
    )
    {
        var values = new float[Window.Weeks * columns.Length];
        for (int step = firstStep; step < Window.Weeks; step++)
        {
            TStep described = describeStep(step);
            for (int column = 0; column < columns.Length; column++)
            {
                values[(step * columns.Length) + column] = columns[column].Formula(described);
            }
        }

        return values;
    }

    /// <summary>The day of a window on which a step's week ends.</summary>
    public static int LastDayOf(int step) => Window.Days - 1 - (7 * (Window.Weeks - 1 - step));
}
