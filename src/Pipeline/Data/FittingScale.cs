namespace FudanCcdc.Pipeline.Data;

/// <summary>What a series' numbers are.</summary>
public enum Measure
{
    /// <summary>Cases, admissions or other events.</summary>
    Count,

    /// <summary>Events per so many people, with no upper bound.</summary>
    Rate,

    /// <summary>A share from 0 to 100.</summary>
    Percentage,

    /// <summary>A share from 0 to 1.</summary>
    Proportion,

    /// <summary>People at one time, such as patients in hospital. A week's value is the mean of its days.</summary>
    Stock,
}

internal static class MeasureExtensions
{
    public static bool IsShare(this Measure measure) => measure is Measure.Percentage or Measure.Proportion;

    /// <summary>Otherwise a longer period has the mean of its days, and there is no running total.</summary>
    public static bool AddsUpOverTime(this Measure measure) => measure is Measure.Count or Measure.Rate;

    /// <summary>Numbers of people do, and rates and shares do not.</summary>
    public static bool AddsUpOverPlaces(this Measure measure) => measure is Measure.Count or Measure.Stock;
}

/// <summary>
/// Turns rates and shares into the counts that models expect, and back. A rate is multiplied by a factor. A share
/// becomes its odds first, so a model's log scale is its logit, and no forecast can pass the whole.
/// </summary>
/// <param name="Measure">What the numbers are.</param>
/// <param name="Factor">The count that stands for a rate, or odds, of 1.</param>
internal sealed record FittingScale(Measure Measure, double Factor)
{
    /// <summary>A typical value becomes this count, whose counting noise is about that of surveillance data.</summary>
    private const double TypicalCount = 300;

    /// <summary>In a series that has zeros, the smallest other value is about one event.</summary>
    private const double SmallestCount = 2;

    /// <summary>The odds of the whole are infinite, so a share counts as at most this.</summary>
    private const double LargestShare = 0.999;

    private const int RecentDays = 730;
    private const int SignificantDigits = 6;

    public static FittingScale Counts { get; } = new(Measure.Count, 1);

    public bool AddsUpOverTime => Measure.AddsUpOverTime();

    private bool IsShare => Measure.IsShare();

    private double Whole => Measure == Measure.Percentage ? 100 : 1;

    public static FittingScale Of(CaseSeries series)
    {
        var unit = new FittingScale(series.Measure, 1);
        if (series.Measure == Measure.Stock)
        {
            return unit;
        }

        CaseSeries lastYears = series.From(series.End.AddDays(1 - RecentDays));
        double[] recent = Array.ConvertAll(lastYears.Counts.ToArray(), unit.ToCount);
        double[] positive = Array.FindAll(recent, value => value > 0);
        if (positive.Length == 0)
        {
            return unit with { Factor = TypicalCount * TypicalCount };
        }

        double factor = TypicalCount / MathNet.Numerics.Statistics.Statistics.Median(positive);
        return unit with { Factor = recent.Contains(0) ? Math.Min(factor, SmallestCount / positive.Min()) : factor };
    }

    /// <summary>A value as outputs give it: a count to some decimals, and anything else to six digits.</summary>
    public static double Rounded(double value, Measure measure, int countDecimals = 2) =>
        measure.AddsUpOverPlaces() || !double.IsFinite(value)
            ? Math.Round(value, countDecimals)
            : double.Parse(
                value.ToString("G" + SignificantDigits, CultureInfo.InvariantCulture),
                CultureInfo.InvariantCulture
            );

    public double ToCount(double value)
    {
        if (!IsShare)
        {
            return Factor * value;
        }

        double share = Math.Min(value / Whole, LargestShare);
        return Factor * share / (1 - share);
    }

    public CaseSeries ToCounts(CaseSeries series) =>
        series.Measure == Measure.Count
            ? series
            : series with
            {
                Counts = Array.ConvertAll(series.Counts.ToArray(), ToCount),
                CasesBefore = ToCount(series.CasesBefore),
                Measure = Measure.Count,
            };

    public double FromCount(double count) => IsShare ? Whole * count / (count + Factor) : count / Factor;

    /// <summary>A count in the data's own unit, rounded for output.</summary>
    public double Output(double count) => Rounded(FromCount(count), Measure);
}
