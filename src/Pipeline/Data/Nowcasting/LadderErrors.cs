namespace FudanCcdc.Pipeline.Data;

/// <summary>What a ladder would have got wrong about the values of one age, on the log scale.</summary>
/// <param name="Size">The mean size of its errors.</param>
/// <param name="Counting">The mean size of the error that counting alone explains.</param>
/// <param name="TakenBack">The share of values that fell.</param>
internal readonly record struct LadderErrors(Evidence Size, Evidence Counting, Evidence TakenBack)
{
    /// <summary>In weeks or months.</summary>
    private const double HalfLife = 8;

    /// <summary>A larger error is an accident, which says little about the next.</summary>
    private const double LargestError = 1;

    public static LadderErrors operator +(LadderErrors one, LadderErrors other) =>
        new(one.Size + other.Size, one.Counting + other.Counting, one.TakenBack + other.TakenBack);

    /// <summary>For each age of a ladder. Each date is followed as far as it is known.</summary>
    public static LadderErrors[] Of(Triangle triangle, Ladder ladder)
    {
        var errors = new LadderErrors[ladder.Ages];
        double kept = Math.Pow(0.5, 1 / (HalfLife * triangle.Period.InWeekOrMonth));
        double[] weights = [.. errors.Select(_ => 1.0)];
        for (int date = 1; date < Math.Min(triangle.Dates, Memory.ReachIn(triangle.Period) + ladder.Ages); date++)
        {
            int oldest = Math.Min(date, ladder.Ages);
            double last = triangle.Value(date, oldest);
            double factor = 1;
            for (int age = oldest - 1; age >= 0; age--)
            {
                int back = date - age - 1;
                Maturing step = triangle.Step(age, back);
                if (!step.IsKnown || !(last >= 0))
                {
                    (last, factor) = (triangle.Value(date, age), 1);
                    continue;
                }

                factor *= ladder.Ratio(age, -back);
                errors[age] += One(step.Before, factor, triangle.Value(date + 1, oldest), last, weights[age]);
                weights[age] *= kept;
            }
        }

        return errors;
    }

    private static LadderErrors One(double reported, double factor, double level, double outcome, double weight)
    {
        LateCounts late = LateCounts.Of(reported, factor, level);
        double error = Math.Log((outcome + LogHistory.Offset) / (reported + late.Mean + LogHistory.Offset));
        return new LadderErrors(
            Weighed(Math.Min(Math.Abs(error), LargestError)),
            Weighed(late.Error(reported)),
            Weighed(outcome < reported ? 1 : 0)
        );

        Evidence Weighed(double value) => new(weight * value, weight);
    }
}
