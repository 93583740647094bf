using MathNet.Numerics.Statistics;

namespace FudanCcdc.Pipeline.Hubs;

/// <summary>The forecast of one number, which can be written as any output type but samples and categories.</summary>
internal sealed record Distribution(Func<double, double> Quantile, Func<double> Mean)
{
    /// <summary>Halvings that find a cumulative probability to a millionth.</summary>
    private const int Halvings = 20;

    /// <summary>Digits beyond these are noise, and only make the file larger.</summary>
    private const string Digits = "G10";

    public static Distribution Of(Func<double, double> quantile)
    {
        const int Slices = 200;
        return new Distribution(quantile, () =>
            Enumerable.Range(0, Slices).Average(slice => quantile((slice + 0.5) / Slices))
        );
    }

    public static Distribution Of(IEnumerable<double> draws)
    {
        double[] sorted = [.. draws.Order()];
        return new Distribution(level => SortedArrayStatistics.Quantile(sorted, level), sorted.Average);
    }

    /// <summary>A value of the hub's type and within its bounds. Order is kept, so quantiles cannot cross.</summary>
    public static double Fit(double value, ValueRules rules, bool isWhole)
    {
        double lowest = rules.Minimum ?? double.NegativeInfinity;
        double highest = rules.Maximum ?? double.PositiveInfinity;
        if (isWhole || rules.IsInteger)
        {
            return Math.Max(Math.Ceiling(lowest), Math.Min(Math.Round(value), Math.Floor(highest)));
        }

        double shortened = Formats.ParseNumber(
            value.ToString(Digits, System.Globalization.CultureInfo.InvariantCulture)
        );
        return Math.Max(lowest, Math.Min(shortened, highest));
    }

    /// <summary>Null for an output type that a distribution over numbers does not give.</summary>
    public Answer? As(OutputType output, int? horizon, bool isWhole)
    {
        string[] ids = [.. output.Ids.All.OrderBy(Formats.ParseNumber)];
        double[] numbers = Array.ConvertAll(ids, Formats.ParseNumber);
        bool areNumbers = ids.Length > 0 && numbers.All(double.IsFinite);
        return output.Name switch
        {
            "quantile" when areNumbers => Values(ids, numbers.Select(Quantile), isWhole),
            "median" => Values([ListedValues.NotApplicable], [Quantile(0.5)], isWhole),
            "mean" => Values([ListedValues.NotApplicable], [Mean()], whole: false),
            "cdf" when areNumbers => Values(ids, numbers.Select(ChanceOfAtMost), whole: false),
            _ => null,
        };

        Answer Values(string[] names, IEnumerable<double> values, bool whole) =>
            new(horizon, output, names, [.. values.Select(value => Fit(value, output.Value, whole))]);
    }

    private double ChanceOfAtMost(double value)
    {
        double low = 0;
        double high = 1;
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = (low + high) / 2;
            if (Quantile(middle) <= value)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return (low + high) / 2;
    }
}
