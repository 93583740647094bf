using FudanCcdc.Learning.Training;
using FudanCcdc.Pipeline.Features;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>A question that the season network could have been asked in a file's past, with its outcome.</summary>
/// <param name="Example">Its input, and the error of the baseline. Older ones weigh less.</param>
/// <param name="YearsAhead">Its lead.</param>
/// <param name="Baseline">The baseline's log count.</param>
/// <param name="Advice">The log counts of the regression and of the usual level.</param>
internal sealed record PastQuestion(Example Example, double YearsAhead, float Baseline, double[] Advice);

/// <summary>Asks a file's own past what the season network will be asked now.</summary>
internal static class SeasonReplay
{
    private const int MostYears = 10;
    private const int MostPlaces = 36;

    /// <summary>
    /// Each origin is asked about this many questions, with no fewer leads of a place than the second number.
    /// </summary>
    private const int QuestionsOfOrigin = 24;
    private const int FewestLeads = 3;

    /// <summary>
    /// Weekly origins are this many weeks apart. They keep to the calendar, so that next week's are the same.
    /// </summary>
    private const int WeeksApart = 6;

    /// <summary>A question this many years old counts half.</summary>
    private const double HalfLifeYears = 7;

    /// <summary>By origin. One with no known outcome is left out.</summary>
    public static PastQuestion[][] Of(IEnumerable<LogHistory> all, Restraint restraint)
    {
        // Places of every size are taken, since one with few cases follows other rules than a large one.
        LogHistory[] bySize = [.. all.OrderByDescending(place => place.MeanLog(0, MostYears * place.Period.InYear))];
        LogHistory[] places = Trial.Sample(bySize, most: MostPlaces);
        LogHistory longest = places.MaxBy(place => (place.LastDay, place.Length));
        Period period = longest.Period;
        DateOnly[] origins =
        [
            .. Enumerable
                .Range(1, Math.Min(MostYears * period.InYear, places.Max(place => place.Length)))
                .Select(back => longest.EndOf(-back))
                .Where(day => period.IsMonth || period.Between(default, day) % WeeksApart == 0),
        ];
        return [.. Cores.Map(origins, day => From(day).ToArray()).Where(questions => questions.Length > 0)];

        IEnumerable<PastQuestion> From(DateOnly day)
        {
            var random = new Random(day.DayNumber);
            var file = new SeasonSection(places, day, total: -1);
            var weight = (float)Math.Pow(0.5, longest.LastDay.DaysAfter(day) / Period.DaysInYear / HalfLifeYears);
            foreach (int index in Enumerable.Range(0, places.Length).Where(file.IsCurrent))
            {
                (PlaceSeason place, Func<int, float[]> inputAt) = file.View(index);
                float[] regression = restraint == Restraint.Reversion ? place.Reverting : file.RunOn(index, restraint);
                for (int drawn = 0; drawn < Math.Max(FewestLeads, QuestionsOfOrigin / places.Length); drawn++)
                {
                    int lead = SeasonExamples.Lead(random, place.Year);
                    float baseline = place.Baseline[lead];
                    float error = LogHistory.ToLog(places[index].On(place.History.EndOf(lead))) - baseline;
                    if (!float.IsNaN(error))
                    {
                        var example = new Example(inputAt(lead), [error], day.DayNumber, weight);
                        yield return new PastQuestion(
                            example,
                            (double)lead / place.Year,
                            baseline,
                            [regression[lead], place.UsualLevel[lead]]
                        );
                    }
                }
            }
        }
    }
}
