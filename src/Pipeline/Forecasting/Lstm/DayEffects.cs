namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>What a holiday multiplies one day's count by.</summary>
/// <param name="Factor">Its estimate.</param>
/// <param name="Doubt">The SD of this year's factor around that.</param>
internal readonly record struct DayEffect(double Factor, double Doubt)
{
    public static DayEffect None => new(1, 0);
}

/// <summary>
/// Learns from a daily series what each day of a holiday does, and the days that catch up after it. The second day of
/// a fair is judged by the second days of earlier fairs, each against its weekday in the ordinary weeks around it.
/// </summary>
internal sealed class DayEffects
{
    private const int Week = Period.DaysInWeek;
    private const int DaysOfCatchingUp = 2;

    /// <summary>An ordinary day to compare with is sought up to so many weeks away.</summary>
    private const int FurthestWeeks = 3;

    /// <summary>The first guess counts as so many earlier holidays, which varied by this share of the factor.</summary>
    private const double PriorHolidays = 0.25;
    private const double UsualVariation = 0.3;

    /// <summary>An earlier holiday counts half if its weekday usually had this many cases.</summary>
    private const double FewCases = 10;

    /// <summary>A larger ratio is a backlog of more than the holiday.</summary>
    private const double LargestRatio = 4;

    private readonly double[] counts;

    /// <summary>By index in the series, and on past its end. Days after a holiday are numbered from −1 down.</summary>
    private readonly Dictionary<int, (string Name, int Number)> roles = [];

    /// <param name="series">By day.</param>
    /// <param name="daysOff">From its start to the last day that is forecast.</param>
    public DayEffects(CaseSeries series, IEnumerable<DayOff> daysOff)
    {
        counts = series.SpreadAfterOpening();
        foreach (DayOff day in daysOff.OrderBy(day => day.Date).DistinctBy(day => day.Date))
        {
            int index = day.Date.DaysAfter(series.Start);
            bool goesOn = roles.TryGetValue(index - 1, out var before) && before.Name == day.Name && before.Number > 0;
            roles[index] = (day.Name, goesOn ? before.Number + 1 : 1);
            for (int later = 1; later <= DaysOfCatchingUp; later++)
            {
                roles[index + later] = (day.Name, -later);
            }
        }
    }

    /// <param name="lead">From 1.</param>
    /// <param name="guess">The factor that its week's effect suggests.</param>
    public DayEffect At(int lead, double guess)
    {
        if (!roles.TryGetValue(counts.Length - 1 + lead, out var role))
        {
            return new DayEffect(guess, 0);
        }

        (double Ratio, double Weight)[] seen =
        [
            .. roles.Where(day => day.Value == role).Select(day => Evidence(day.Key)).Where(day => day.Weight > 0),
        ];
        double holidays = PriorHolidays + seen.Sum(day => day.Weight);
        double factor = ((PriorHolidays * guess) + seen.Sum(day => day.Weight * day.Ratio)) / holidays;
        double squares = seen.Sum(day => day.Weight * Math.Pow(day.Ratio - factor, 2));
        double priorSquares = PriorHolidays * Math.Pow(UsualVariation * factor, 2);
        return new DayEffect(factor, Math.Sqrt((priorSquares + squares) / holidays));
    }

    /// <summary>The weight is NaN or zero if the day, or an ordinary one on either side, is not known.</summary>
    private (double Ratio, double Weight) Evidence(int day)
    {
        double usual = Math.Sqrt(OrdinaryCount(day, -Week) * OrdinaryCount(day, Week));
        return IsKnown(day) ? (Math.Min(LargestRatio, counts[day] / usual), usual / (usual + FewCases)) : default;
    }

    private double OrdinaryCount(int day, int step) =>
        Enumerable
            .Range(1, FurthestWeeks)
            .Select(weeks => day + (weeks * step))
            .Where(other => IsKnown(other) && !roles.ContainsKey(other))
            .Select(other => counts[other])
            .FirstOrDefault(double.NaN);

    private bool IsKnown(int day) => (uint)day < counts.Length && counts[day] >= 0;
}
