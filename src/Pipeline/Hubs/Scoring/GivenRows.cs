using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Hubs;

/// <summary>The rows of one file that forecast one unit, and the forecasts that they amount to.</summary>
internal sealed class GivenRows(Unit unit)
{
    /// <summary>Probabilities rounded to three decimals can miss 1 by this much over a season's weeks.</summary>
    private const double SumTolerance = 0.01;

    public Unit Unit => unit;

    public List<(double Id, double Value)> Levels { get; } = [];

    public List<(double Id, double Value)> Medians { get; } = [];

    public List<(double Id, double Value)> Means { get; } = [];

    public List<(string Id, double Value)> Categories { get; } = [];

    public List<double> Samples { get; } = [];

    /// <summary>
    /// Its pmf, and the fullest of its quantiles, samples, median and mean. Faults go to the argument.
    /// </summary>
    public IEnumerable<TeamForecast> Forecasts(Action<string> report)
    {
        if (Levels.Count + Samples.Count + Medians.Count + Means.Count + Categories.Count == 0)
        {
            report("left out for an output type that is not scored, such as cdf");
        }

        return new[] { Numeric(report), Pmf(report) }.OfType<TeamForecast>();
    }

    /// <summary>Each id once, in order; none if a value is missing or an id has two values.</summary>
    private static (T Id, double Value)[] Checked<T>(List<(T Id, double Value)> rows, Action<string> report)
    {
        (T Id, double Value)[] distinct = [.. rows.Distinct().OrderBy(row => row.Id)];
        if (distinct.Any(row => double.IsNaN(row.Value)))
        {
            report("left out for a missing value");
            return [];
        }

        if (distinct.DistinctBy(row => row.Id).Count() < distinct.Length)
        {
            report("left out for a repeated quantile level or category with different values");
            return [];
        }

        if (distinct.Length < rows.Count)
        {
            report("with repeated rows, counted once");
        }

        return distinct;
    }

    private TeamForecast? Numeric(Action<string> report)
    {
        (double Id, double Value)[] rows = Checked(Fullest(report), report);
        if (rows.Length == 0)
        {
            return null;
        }

        double[] values = Array.ConvertAll(rows, row => row.Value);
        double[] sorted = [.. values.Order()];
        if (!values.SequenceEqual(sorted))
        {
            report("with crossed quantiles, scored after sorting them");
        }

        double[] levels = Array.ConvertAll(rows, row => row.Id);
        bool areUsual = levels.SequenceEqual(Quantiles.Levels);
        return new TeamForecast(unit, areUsual ? Quantiles.Levels : levels, [], sorted);
    }

    private List<(double Id, double Value)> Fullest(Action<string> report)
    {
        if (Levels.Count > 0)
        {
            return Levels;
        }

        if (Samples.Count > 0)
        {
            report("with samples but no quantiles, scored on the samples' quantiles");
            double[] sorted = [.. Samples.Order()];
            return sorted.Contains(double.NaN)
                ? [(0.5, double.NaN)]
                : [.. Quantiles.Levels.Select(level => (level, Quantiles.OfSorted(sorted, level)))];
        }

        if (Medians.Count + Means.Count > 0)
        {
            report("with only a median or a mean, whose WIS is its absolute error");
        }

        return Medians.Count > 0 ? Medians : Means;
    }

    private TeamForecast? Pmf(Action<string> report)
    {
        (string Id, double Value)[] rows = Checked(Categories, report);
        if (rows.Length == 0)
        {
            return null;
        }

        if (rows.Any(row => row.Value < 0) || Math.Abs(rows.Sum(row => row.Value) - 1) > SumTolerance)
        {
            report("left out for probabilities that are negative or do not sum to 1");
            return null;
        }

        return new TeamForecast(
            unit,
            [],
            Array.ConvertAll(rows, row => row.Id),
            Array.ConvertAll(rows, row => row.Value)
        );
    }
}
