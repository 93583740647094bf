namespace FudanCcdc.Pipeline.Jobs;

/// <summary>Warns where numbers that are read as new cases look like a stock, such as patients in hospital.</summary>
internal static class StockSigns
{
    /// <summary>The last days that are looked at, and the least mean count at which they tell.</summary>
    private const int Days = 56;
    private const double LeastMean = 30;

    /// <summary>
    /// New cases vary from day to day by at least their counting noise. A stock keeps most of its people, and shows a
    /// share of that in this range. Less is a smooth curve.
    /// </summary>
    private const double LeastNoise = 0.01;
    private const double MostNoise = 0.25;

    private static readonly Vocabulary Stocks = new(
        "beds bed occup* census inpatient* current* prevalen* active stock belegt* attual* ricoverati hospitalized hospitalised"
    );
    private static readonly Vocabulary Wards = new("icu intensiv* ventil* ecmo hospital hosp");
    private static readonly Vocabulary Flows = new("admi* inc incid* cum* week* discharg* death*");

    public static void Warn(CaseTable data, ReadOptions reading, RunLog log)
    {
        if (
            reading.Measure is not null
            || reading.Saved is not null
            || data.Feeds[0] is not { Measure: Measure.Count, Latest.Kind: not CountKind.Cumulative }
        )
        {
            return;
        }

        string? sign =
            IsHeadedAsStock(data.CountHeader) ? $"'{data.CountHeader}' names"
            : MovesAsStock(data.Feeds.MaxBy(feed => Repairs.Total(feed.Latest.Counts.Span).Sum)!.Latest)
                ? "its numbers change too little from day to day for new cases, and look like"
            : null;
        if (sign is not null)
        {
            log.Warn(
                $"{data.Source}: {sign} a stock, such as patients in hospital, which must not be summed over time. Give --measure stock if it is one, or else --measure count."
            );
        }
    }

    private static bool IsHeadedAsStock(string header)
    {
        bool isInWard =
            Wards.In(header)
            && (
                Vocabulary.WordsOf(header).Any(word => word is "in" or "patients")
                || Vocabulary.WordsOf(header) is ["icu"]
            );
        return (Stocks.In(header) || isInWard) && !Vocabulary.New.In(header) && !Flows.In(header);
    }

    /// <summary>A Poisson count's second difference has six times its variance.</summary>
    private static bool MovesAsStock(CaseSeries series)
    {
        const int KinkVariance = 6;
        if (!series.Period.IsDay || series.Length < Days)
        {
            return false;
        }

        double[] days = series.Counts.Span[^Days..].ToArray();
        double squaredKink = Enumerable
            .Range(2, Days - 2)
            .Average(day => Math.Pow(days[day] - (2 * days[day - 1]) + days[day - 2], 2));
        return days.All(double.IsInteger)
            && days.Average() >= LeastMean
            && squaredKink / (KinkVariance * days.Average()) is > LeastNoise and < MostNoise;
    }
}
