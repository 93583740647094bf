using FudanCcdc.Learning.Training;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>The range of the latest week's level and growth inputs in training, less 0.05 % at each end.</summary>
internal sealed record FamiliarRange(float LowestLevel, float HighestLevel, float LowestGrowth, float HighestGrowth)
{
    private const int ExamplesPerOutlier = 2000;

    /// <summary>How far past the range an input may lie without a flag.</summary>
    private const float Slack = 0.1f;

    public static FamiliarRange Of(Example[] examples, FeatureSet features)
    {
        float[] levels = Sorted(CountFeatures.LevelColumn);
        float[] growth = Sorted(CountFeatures.LatestGrowthColumn);
        int outliers = examples.Length / ExamplesPerOutlier;
        return new FamiliarRange(levels[outliers], levels[^(outliers + 1)], growth[outliers], growth[^(outliers + 1)]);

        float[] Sorted(int column) => [.. examples.Select(example => Latest(example.Input, features, column)).Order()];
    }

    /// <summary>How an input lies outside the range. Growth at the limit of an input is always outside.</summary>
    public IEnumerable<string> Flags(float[] input, FeatureSet features)
    {
        float level = Latest(input, features, CountFeatures.LevelColumn);
        float growth = Latest(input, features, CountFeatures.LatestGrowthColumn);
        (bool Outside, string How)[] checks =
        [
            (level > HighestLevel + Slack, "more cases"),
            (level < LowestLevel - Slack, "fewer cases"),
            (growth > Math.Min(HighestGrowth + Slack, FeatureSet.Limit - Slack), "a faster rise"),
            (growth < Math.Max(LowestGrowth - Slack, Slack - FeatureSet.Limit), "a faster fall"),
        ];
        return checks
            .Where(check => check.Outside)
            .Select(check => $"unlike the training data: {check.How} in the last week");
    }

    /// <summary>A column of the counts block, which comes first in every recipe, at the last step.</summary>
    private static float Latest(float[] input, FeatureSet features, int column) => input[^(features.Width - column)];
}
