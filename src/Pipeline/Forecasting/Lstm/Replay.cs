using FudanCcdc.Learning.Sequences;
using FudanCcdc.Pipeline.Features;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>One lead of a forecast from an earlier origin, and what came.</summary>
/// <param name="Lead">In steps.</param>
/// <param name="YearsAgo">Since its outcome became known.</param>
/// <param name="Weight">Near leads count more, as in training.</param>
/// <param name="Answer">The network's working, and the outcome.</param>
internal sealed record PastForecast(int Lead, double YearsAgo, double Weight, Answered Answer);

/// <summary>
/// The network's forecasts from earlier origins of the file that is being forecast. They serve both its adaptation and
/// its calibration. They do without the mechanism's fits, which would take ten times as long.
/// </summary>
/// <param name="Forecasts">Each has a known outcome.</param>
/// <param name="Places">How many places they are of.</param>
internal sealed record Replay(PastForecast[] Forecasts, int Places)
{
    /// <summary>The work is bounded, so that it does not grow with the file.</summary>
    public const int MostYears = 8;
    private const int MostPlaces = 24;

    private const int MostOrigins = 800;

    /// <summary>The last steps say most about today's errors, so at least one in so many of them is an origin.</summary>
    private const int RecentSteps = 16;
    private const int RecentStride = 2;

    /// <summary>Past the first weeks, neighbouring leads err alike, so only one in so many is kept.</summary>
    private const int NearWeeks = 4;
    private const int FarStride = 3;

    private const double LeadPower = -0.7;

    /// <summary>The years that it spans.</summary>
    public double Years => Forecasts.Select(forecast => forecast.YearsAgo).DefaultIfEmpty().Max();

    /// <summary>The furthest lead that is replayed, whatever the horizon, so that no forecast depends on that.</summary>
    public static int LeadsOf(Period period) => period.IsMonth ? Horizon.MostMonths : Horizon.MostWeeks;

    public static int FirstOrigin(StepTable table) => Math.Max(1, table.Length - 1 - table.StepsIn(MostYears));

    public static Replay Of(TableReadings readings, NetworkInputs inputs, SequenceEnsemble network, int signalLead)
    {
        StepTable table = readings.Table;
        int[] places = Spread(TableReadings.LargestPlaces(table, int.MaxValue));
        int last = table.Length - 1;
        int first = FirstOrigin(table);
        int stride = Math.Max(1, (int)Math.Ceiling((double)(last - first) * places.Length / MostOrigins));
        PastForecast[][] byPlace = Cores.Map([.. places.Index()], place => OfPlace(place.Item, place.Index).ToArray());
        return new Replay([.. byPlace.SelectMany(forecasts => forecasts)], places.Length);

        // Places take turns, so that between them they have every origin.
        IEnumerable<int> Origins(int turn)
        {
            int recentStride = Math.Min(stride, RecentStride);
            int origin = last - 1 - (turn % recentStride);
            for (; origin >= first && last - origin < RecentSteps; origin -= recentStride)
            {
                yield return origin;
            }

            for (origin -= turn % stride; origin >= first; origin -= stride)
            {
                yield return origin;
            }
        }

        IEnumerable<PastForecast> OfPlace(int index, int turn)
        {
            PlaceReadings place = readings.Of(index, first);
            foreach (int origin in Origins(turn))
            {
                if (float.IsNaN(place.Steps.Logs.At(origin)))
                {
                    continue;
                }

                var view = new Viewpoint(place, origin) { SignalLead = signalLead };
                var sequence = new Sequence(network.Shape, Math.Min(LeadsOf(table.Period), last - origin));
                inputs.Fill(sequence, view);
                foreach (PastForecast forecast in Answers(view, sequence, network.Summarize(sequence), last))
                {
                    yield return forecast;
                }
            }
        }
    }

    /// <summary>Places of every size.</summary>
    private static int[] Spread(int[] bySize)
    {
        int stride = (bySize.Length + MostPlaces - 1) / MostPlaces;
        return [.. bySize.Where((_, rank) => rank % stride == 0)];
    }

    private static IEnumerable<PastForecast> Answers(Viewpoint view, Sequence sequence, Summary summary, int last)
    {
        Period period = view.Place.Table.Grid.Period;
        for (int lead = 1; lead <= sequence.Leads; lead++)
        {
            int step = view.Origin + lead;
            bool isFar = period.IsWeek && lead > NearWeeks;
            float outcome = view.Place.Steps.Outcomes.At(step);
            if (float.IsNaN(outcome) || (isFar && step % FarStride != view.Origin / FarStride % FarStride))
            {
                continue;
            }

            float origin = view.BaseAt(lead);
            var answer = new Answered(
                summary.At(lead - 1),
                [.. sequence.Guides(lead - 1)],
                outcome - origin,
                LogHistory.ToLog(0) - origin
            );
            double weight = Math.Pow(lead, LeadPower) * (isFar ? FarStride : 1);
            yield return new PastForecast(lead, (last - step) / period.PerYear, weight, answer);
        }
    }
}
