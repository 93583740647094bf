using FudanCcdc.Learning.Training;
using FudanCcdc.Pipeline.Pretraining;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>Cuts training examples from a table's weekly histories. An input sees only its own past.</summary>
internal sealed class WeeklyExamples(WeeklyFeatures features)
{
    /// <summary>The places of one week are near copies, so only this many are taken at a time.</summary>
    private const int PlacesAtOnce = 10;

    /// <summary>A network must also serve small files, so some draws hide the other places, or most of them.</summary>
    private const double AloneShare = 0.12;
    private const double FewPlacesShare = 0.12;
    private static readonly WholePrior FewPlaces = new(2, 10);

    /// <summary>It must serve new files too, so some draws hide the earlier weeks.</summary>
    private const double CutShortShare = 0.25;
    private static readonly Prior WeeksKept = Prior.LogUniform(4, 160);

    /// <summary>And it must serve a nowcast, so some draws have errors in their last weeks.</summary>
    private const double UnrevisedShare = 0.4;

    /// <summary>The share of whole weeks in which the total is one of the places taken.</summary>
    private const double TotalShare = 0.6;

    /// <summary>No input reads further back than nine years.</summary>
    private const int MostWeeksRead = 9 * 53;

    /// <summary>Whether some draws hide places or weeks. A network that serves one file alone needs neither.</summary>
    public bool Varied { get; init; } = true;

    /// <summary>Draws about so many examples from random weeks, whose weights add up to 1.</summary>
    public Example[] Draw(IReadOnlyList<LogHistory> places, int count, int seed)
    {
        var random = new Random(seed);
        // Hubs score a total, which is smoother than any place, so every table is given one.
        LogHistory[] given = [.. places];
        places = TotalLocation.Appended(given);
        int total = places.Count > given.Length ? given.Length : TotalLocation.Find(given);
        var origins = new WeightedSampler<(int Place, int Back)>([.. Origins(places)], origin =>
            Interest(places[origin.Place], origin.Back)
        );
        var examples = new List<Example>();
        count = Math.Min(count, 2 * origins.Count);
        for (int draws = 0; examples.Count < count && draws < 2 * count; draws++)
        {
            (int first, int back) = origins.Draw(random);
            examples.AddRange(DrawWeek(places, total, first, places[first].EndOf(-back), random));
        }

        float sum = examples.Sum(example => example.Weight);
        return [.. examples.Select(example => example with { Weight = example.Weight / sum })];
    }

    /// <summary>
    /// A rough series has large errors whatever is forecast, and would drown the smooth ones in the loss.
    /// </summary>
    public static float Worth(LogHistory past, PlaceSignals signals) =>
        Interest(past, back: 0) / (1 + (10 * signals.Roughness));

    /// <summary>Each place and known period, counted back, that has one before it and one after.</summary>
    public static IEnumerable<(int, int)> Origins(IReadOnlyList<LogHistory> places) =>
        places.SelectMany(
            (place, index) =>
                Enumerable.Range(1, Math.Max(0, place.Length - 2)).Where(place.IsKnown).Select(back => (index, back))
        );

    /// <summary>Weeks with next to no cases are many and teach little, so they are drawn less often.</summary>
    private static float Interest(LogHistory place, int back) =>
        Math.Clamp((place.Log(back) + place.Log(back + 1) + place.Log(back + 2)) / 12, 0.1f, 1);

    private IEnumerable<Example> DrawWeek(
        IReadOnlyList<LogHistory> places,
        int total,
        int first,
        DateOnly week,
        Random random
    )
    {
        int[] others = [.. Enumerable.Range(0, places.Count).Where(place => place != first)];
        random.Shuffle(others);
        int shown = random.NextDouble() switch
        {
            _ when !Varied => places.Count,
            < AloneShare => 1,
            < AloneShare + FewPlacesShare => FewPlaces.Draw(random),
            _ => places.Count,
        };
        bool showsTotal = total >= 0 && shown == places.Count && random.Chance(TotalShare);
        IEnumerable<int> front = showsTotal ? [first, total] : [first];
        int[] order =
        [
            .. front.Concat(others.Where(place => place != total || shown == places.Count)).Distinct().Take(shown),
        ];
        int weeks = Varied && random.Chance(CutShortShare) ? (int)WeeksKept.Draw(random) : MostWeeksRead;
        LogHistory[] wholes = Array.ConvertAll(order, place => places[place]);
        LogHistory[] pasts = Array.ConvertAll(wholes, whole => whole.Until(week).Last(weeks));
        pasts = random.Chance(UnrevisedShare) ? FirstReports.Of(pasts, random) : pasts;
        var file = new CrossSection(pasts, week, Array.IndexOf(order, total), features.Fitter);
        int[] chosen = [.. Enumerable.Range(0, order.Length).Where(file.IsCurrent).Take(PlacesAtOnce)];

        // A draw of few places yields few examples, which makes up for it with their weight.
        float weight = MathF.Sqrt((float)PlacesAtOnce / Math.Max(1, chosen.Length));
        foreach (int place in chosen)
        {
            IEnumerable<int> leads = Enumerable.Range(1, PlaceSignals.Leads);
            float[] targets = [.. leads.Select(lead => wholes[place].ChangeAfter(file.Places[place], lead))];
            if (!Array.TrueForAll(targets, float.IsNaN))
            {
                float worth = weight * Worth(pasts[place], file.Own(place));
                yield return new Example(features.Compute(file, place), targets, week.DayNumber, worth);
            }
        }
    }
}
