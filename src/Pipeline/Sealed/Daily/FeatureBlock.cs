namespace FudanCcdc.Pipeline.Sealed;

/// <summary>
/// A group of the daily network's inputs. Its name and columns are part of the model format: a new definition needs a
/// new name.
/// </summary>
/// <param name="Name">As in a recipe.</param>
/// <param name="Columns">Their names.</param>
/// <param name="Compute">Each column at each of <see cref="Window.Weeks"/> steps, oldest first, at about ±1.</param>
internal sealed record FeatureBlock(string Name, string[] Columns, Func<Window, Sources, float[]> Compute)
{
    /// <summary>The same, computed once for each window of counts that it reads.</summary>
    public FeatureBlock Remembered(Func<Window, double[]> countsRead)
    {
        var known = new Memo<float[]>(mostEntries: 1_000_000);
        return this with { Compute = (window, sources) => known.Of(countsRead(window), _ => Compute(window, sources)) };
    }
}
