using FudanCcdc.Learning.Training;
using FudanCcdc.Pipeline.Pretraining;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>Cuts the season network's training examples from a table. An input sees only its own past.</summary>
internal static class SeasonExamples
{
    /// <summary>The places of one period are near copies, so only this many are taken at a time.</summary>
    private const int PlacesAtOnce = 12;

    /// <summary>
    /// The network must also serve small files, so some draws hide the other places, or most of them.
    /// </summary>
    private const double AloneShare = 0.15;
    private const double FewPlacesShare = 0.12;
    private static readonly WholePrior FewPlaces = new(2, 8);
    private static readonly WholePrior ManyPlaces = new(10, 24);

    /// <summary>It must serve new files too, so some draws hide the earlier years.</summary>
    private const double CutShortShare = 0.25;
    private static readonly Prior YearsKept = Prior.LogUniform(0.04, 4);

    /// <summary>This share of the leads is drawn from the first half year, and the rest from the whole year.</summary>
    private const double HalfYearShare = 0.7;

    /// <summary>A draw gives about this many examples, from up to so many leads of each place.</summary>
    private const int ExamplesOfDraw = 24;
    private const int MostLeads = 5;

    /// <summary>A table gives at most this many examples for each of its known periods.</summary>
    private const int MostOfPeriod = 3;

    /// <summary>About so many examples from random periods, with weights around 1.</summary>
    public static Example[] Draw(LogHistory[] places, int count, int seed)
    {
        var random = new Random(seed);
        int total = TotalLocation.Find(places);
        var origins = new WeightedSampler<(int Place, int Back)>([.. WeeklyExamples.Origins(places)], origin =>
            Interest(places[origin.Place], origin.Back)
        );
        var examples = new List<Example>();
        count = Math.Min(count, MostOfPeriod * origins.Count);
        for (int draws = 0; examples.Count < count && draws < count; draws++)
        {
            (int first, int back) = origins.Draw(random);
            int[] shown = Shown(places.Length, first, total, random);
            LogHistory[] wholes = Array.ConvertAll(shown, place => places[place]);
            examples.AddRange(DrawPeriod(wholes, Array.IndexOf(shown, total), wholes[0].EndOf(-back), random));
        }

        return [.. examples];
    }

    public static int Lead(Random random, int year) => 1 + random.Next(random.Chance(HalfYearShare) ? year / 2 : year);

    /// <summary>Years with next to no cases are many and teach little, so they are drawn less often.</summary>
    private static double Interest(LogHistory place, int back)
    {
        int third = place.Period.InYear / 3;
        return Math.Clamp((place.Log(back) + place.Log(back + third) + place.Log(back + (2 * third))) / 9, 0.3, 1);
    }

    /// <summary>The places that a draw sees. A total is smoother than any of them, so it is often one.</summary>
    private static int[] Shown(int places, int first, int total, Random random)
    {
        int[] others = [.. Enumerable.Range(0, places).Where(place => place != total)];
        random.Shuffle(others);
        int shown = random.NextDouble() switch
        {
            < AloneShare => 1,
            < AloneShare + FewPlacesShare => FewPlaces.Draw(random),
            _ => ManyPlaces.Draw(random),
        };
        int[] front = total >= 0 && shown >= ManyPlaces.Low && random.Chance(0.5) ? [first, total] : [first];
        return [.. front.Concat(others).Distinct().Take(shown)];
    }

    private static IEnumerable<Example> DrawPeriod(LogHistory[] wholes, int total, DateOnly day, Random random)
    {
        int year = wholes[0].Period.InYear;
        int kept = random.Chance(CutShortShare) ? Math.Max(2, (int)(year * YearsKept.Draw(random))) : int.MaxValue;
        var file = new SeasonSection(Array.ConvertAll(wholes, whole => whole.Until(day).Last(kept)), day, total);
        int[] chosen = [.. Enumerable.Range(0, wholes.Length).Where(file.IsCurrent).Take(PlacesAtOnce)];
        foreach (int index in chosen)
        {
            (PlaceSeason place, Func<int, float[]> inputAt) = file.View(index);
            int leads = Math.Min(MostLeads, ExamplesOfDraw / chosen.Length);

            // A draw of few places yields few examples, which makes up for it with their weight.
            float weight = MathF.Sqrt((float)ExamplesOfDraw / (leads * chosen.Length));
            for (int drawn = 0; drawn < leads; drawn++)
            {
                int lead = Lead(random, year);
                float error = LogHistory.ToLog(wholes[index].On(place.History.EndOf(lead))) - place.Baseline[lead];
                if (!float.IsNaN(error))
                {
                    yield return new Example(inputAt(lead), [error], day.DayNumber, weight);
                }
            }
        }
    }
}
