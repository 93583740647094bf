namespace FudanCcdc.Pipeline.Features;

/// <summary>One disease from one source, to learn from.</summary>
/// <param name="Source">Tables of one source share much of their noise, so together they count for less.</param>
/// <param name="Steps">Its counts.</param>
internal sealed record TrainingTable(string Source, StepTable Steps)
{
    /// <summary>Counts of this log or more are wholly worth learning from, and the least that any is worth.</summary>
    private const float TellingLog = 4;
    private const float LeastWorth = 0.03f;

    /// <summary>A month may lack this many days, and is then scaled up.</summary>
    private const int MostUnknownDays = 8;

    /// <summary>A factor on how often it is drawn.</summary>
    public double Emphasis { get; init; } = 1;

    /// <summary>How much it can teach. Its places are near copies, so they count only by their root.</summary>
    public double Size { get; } = SizeOf(Steps);

    /// <summary>The last day that it has a count of; null if it has none.</summary>
    public DateOnly? LastDay => Steps.Length == 0 ? null : Steps.EndOf(Steps.Length - 1);

    public static TrainingTable Of(string source, Panel panel, InputSettings settings) =>
        new(source, new SignalSteps(panel, PanelSteps.Of(panel), settings).Table);

    /// <summary>Periods with next to no cases are many and teach little.</summary>
    public static float Worth(float log) =>
        Math.Clamp((log - LogHistory.ToLog(0)) / (TellingLog - LogHistory.ToLog(0)), LeastWorth, 1);

    /// <summary>Its whole months, so that a network can learn months from weeks. A week is shared evenly over its days.</summary>
    public TrainingTable ByMonth()
    {
        if (Steps.Period.IsMonth)
        {
            return this;
        }

        DateOnly first = Period.Month.EndOf(Steps.EndOf(-1), 1);
        DateOnly last = Period.Month.LastOverBy(Steps.EndOf(Steps.Length - 1));
        int[][] stepsOfDays = Array.ConvertAll(
            Period.Month.Ends(first, Math.Max(0, Period.Month.Between(first, last) + 1)),
            end => Enumerable.Range(0, end.Day).Select(back => Steps.StepOf(end.AddDays(-back))).ToArray()
        );
        PlaceSteps[] places = [.. Steps.Places.Select(place => new PlaceSteps(place.Location, Months(place.Outcomes)))];
        return new TrainingTable(Source, Steps with { Period = Period.Month, FirstEnd = first, Places = places });

        float[] Months(float[] weeks)
        {
            float[] counts = Array.ConvertAll(weeks, log => (float)LogHistory.ToCount(log));
            return Array.ConvertAll(stepsOfDays, steps =>
            {
                double sum = 0;
                int known = 0;
                foreach (float count in steps.Select(counts.At).Where(float.IsFinite))
                {
                    sum += count / Period.DaysInWeek;
                    known++;
                }

                bool isWhole = known >= steps.Length - MostUnknownDays;
                return isWhole ? LogHistory.ToLog(Math.Round(sum * steps.Length / known)) : float.NaN;
            });
        }
    }

    private static double SizeOf(StepTable table)
    {
        double worth = table.Places.Sum(place => (double)place.Logs.Where(float.IsFinite).Sum(Worth));
        return worth / Math.Sqrt(Math.Max(1, table.Places.Count) * table.Period.PerYear);
    }
}
