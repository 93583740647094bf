using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>Forecasts some locations' sum as a series of its own.</summary>
/// <param name="data">All the locations that were asked for, whichever shard this is.</param>
/// <param name="outlook">It holds every location's history.</param>
/// <param name="current">Those that still report, by their places in the file.</param>
/// <param name="parts">Those of them to add up.</param>
internal sealed class SumStep(CaseTable data, Outlook outlook, int[] current, int[] parts)
{
    /// <summary>Places often begin a few reports apart, which costs the sum little.</summary>
    private const int MostPeriodsLost = 8;

    /// <summary>Null if the sum cannot be forecast.</summary>
    public SumSummary? Run(ReadyModel model, SeasonQuestions questions, LocationSummarizer ofLocations, BedStep? beds)
    {
        if (parts.Length == 0)
        {
            return null;
        }

        SummedSeries reported = AddedUp(place => outlook.Reported.Histories[place].Series);

        // A given delay holds for the sum as for its parts, so the sum gets a nowcast of its own.
        SummedSeries seen =
            model.StartsFromNowcast && data.ReportDelay is null
                ? AddedUp(place => outlook.Panel.Histories[place].Series)
                : reported;
        var table = new CaseTable(data.Source, "", [new CaseFeed(seen.Series)], "")
        {
            ReportDelay = data.ReportDelay,
            Calendar = data.Calendar.OfSum(parts.Select(place => data.AllFeeds[place].Location)),
            GenerationDays = data.GenerationDays,
        };
        Outlook own = Route.Forecast(model, table, outlook.ReferenceDate, outlook.Horizon, Populations.None);
        PlaceOutlook place = own.Places[0];
        if (place.Failure is not null)
        {
            return null;
        }

        // The sum was forecast from the locations' nowcasts, and is shown beside what they reported.
        History published = History.KnownOn(new CaseFeed(reported.Series), outlook.ReferenceDate).AsCounts();
        if (published.LastDay == place.History.LastDay)
        {
            place = place with { Nowcast = place.Nowcast with { Reported = published } };
        }

        place = place with { Flags = [.. place.Flags, .. Flags(seen)] };

        // A threshold is meant for one location.
        BedOutlook? ownBeds = beds
            ?.OfSum(
                place.Location,
                Array.ConvertAll(parts, part => data.AllFeeds[part].Location),
                outlook.ReferenceDate
            )
            ?.Run(model, own, hierarchy: null)[0];
        if (beds is not null && ownBeds?.Flow is null)
        {
            place = place with { Flags = [.. place.Flags, "no beds: the patients of some locations are not counted"] };
        }

        PathAnswers answers = (questions with { Thresholds = null }).Answer(own, place, new SamplePaths(own), ownBeds);
        var outcome = new CaseFeed(AddedUp(index => data.AllFeeds[index].Latest).Series);
        var summarizer = ofLocations with
        {
            Outlook = own,
            IsCutShort = StartIfCut(seen.Series) is not null,
            Detailed = new HashSet<string> { place.Location },
        };
        return new SumSummary(
            summarizer.Summarize(place, outcome, answers, ofReproduction: own.Places[0].Nowcast),
            [.. own.ForecastsOf(place)]
        );
    }

    /// <summary>The sum's first date, if much of its parts' past lies before it.</summary>
    private static DateOnly? StartIfCut(CaseSeries sum)
    {
        int lost = sum.Counts.Span.IndexOfAnyExcept(double.NaN);
        return lost > MostPeriodsLost * sum.Period.InWeekOrMonth ? sum.DateAt(lost) : null;
    }

    private IEnumerable<string> Flags(SummedSeries sum)
    {
        CaseSeries series = sum.Series;
        if (series.End < sum.Newest)
        {
            yield return $"stale: the sum ends on {series.End.Iso()}, since a fifth or more of it is unknown after that";
        }

        if (StartIfCut(series) is DateOnly start)
        {
            yield return $"short history: the sum begins on {start.Iso()}, since a fifth or more of it was not reported before";
        }

        if (current.Length - parts.Length is > 0 and int held)
        {
            yield return $"left out: {held.Of("location")} that a wider area's row holds. --total sum adds them too";
        }

        if (sum.Absent > 0)
        {
            yield return $"fallback: the latest report of {sum.Absent.Of("location")} is missing, and was made up for by its usual share";
        }

        if (data.Feeds.Count - current.Length is > 0 and int stopped)
        {
            yield return $"left out: the sum holds no count, past or present, of {stopped.Of("location")} with no recent report";
        }
    }

    private SummedSeries AddedUp(Func<int, CaseSeries> series)
    {
        var sum = SummedSeries.Of($"Sum of {parts.Length.Of("location")}", parts.Select(series), data.Period);
        return sum with { Series = sum.Series with { Measure = data.Feeds[0].Measure } };
    }
}
