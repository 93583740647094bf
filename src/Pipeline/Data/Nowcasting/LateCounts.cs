namespace FudanCcdc.Pipeline.Data;

/// <summary>
/// The cases of a period that are still to be reported. The period's mean is a gamma around the level before it, and
/// each case has come with the same chance, so the rest is negative binomial. A large count is then just multiplied,
/// and a zero rises.
/// </summary>
/// <param name="Mean">Negative where counts are taken back.</param>
/// <param name="Variance">From counting alone.</param>
internal readonly record struct LateCounts(double Mean, double Variance)
{
    /// <summary>The gamma's shape: the level before says as much as this many reported cases.</summary>
    private const double LevelWeight = 20;

    /// <summary>
    /// A zero stays as it is, for the repairs to judge, if so many were due by now or under half a case is to come.
    /// </summary>
    private const double TooManyForZero = 8;
    private const double HalfACase = 0.5;

    /// <summary>The mean size of a normal error over its SD.</summary>
    public const double MeanToDeviation = 0.8;

    /// <param name="reported">The count so far.</param>
    /// <param name="factor">The final count over that, on average.</param>
    /// <param name="level">The count expected from earlier periods; NaN if there are none.</param>
    public static LateCounts Of(double reported, double factor, double level)
    {
        double shareIn = 1 / factor;
        bool isMissing = reported == 0 && shareIn * level > TooManyForZero;
        if (factor <= 1 || !(level > 0) || isMissing)
        {
            return new LateCounts((factor - 1) * reported, Math.Abs(factor - 1) * reported);
        }

        double shape = LevelWeight + reported;
        double mean = (1 - shareIn) * shape / ((LevelWeight / level) + shareIn);
        return new LateCounts(reported == 0 && mean < HalfACase ? 0 : mean, mean * (1 + (mean / shape)));
    }

    /// <summary>The mean size of the error that counting alone leaves in the log of the final count.</summary>
    public double Error(double reported) =>
        MeanToDeviation * Math.Sqrt(Variance) / (reported + Mean + LogHistory.Offset);
}
