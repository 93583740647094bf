namespace FudanCcdc.Learning.Training;

/// <summary>Draws examples with replacement, in proportion to their weights.</summary>
internal sealed class ExampleSampler
{
    private readonly IReadOnlyList<Example> examples;
    private readonly double[] runningWeight;

    public ExampleSampler(IReadOnlyList<Example> examples)
    {
        this.examples = examples;
        double total = 0;
        runningWeight = [.. examples.Select(example => total += example.Weight)];
    }

    public int Count => examples.Count;

    public Example Draw(Random random)
    {
        int found = Array.BinarySearch(runningWeight, random.NextDouble() * runningWeight[^1]);
        return examples[found < 0 ? ~found : found];
    }
}
