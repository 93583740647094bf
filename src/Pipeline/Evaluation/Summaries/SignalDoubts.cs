using FudanCcdc.Pipeline.Fits;

namespace FudanCcdc.Pipeline.Evaluation;

/// <summary>A fault in a signal moves the forecast as one in the counts does, so it gets the same checks.</summary>
internal static class SignalDoubts
{
    /// <summary>One line for each signal whose newest values are in doubt, with its gravest flag.</summary>
    public static IEnumerable<string> Of(Panel panel)
    {
        foreach (KnownSignal signal in panel.Surroundings.Signals)
        {
            (string Location, (int Rank, string Flag) Doubt)[] doubted =
            [
                .. from place in signal.Nowcasts
                where place.Reported.Length > 1
                let doubt = DataFlags.GravestDoubt([.. FlagsOf(place, panel.ReferenceDate)])
                where doubt is not null
                select (place.Reported.Location, doubt.Value),
            ];
            if (doubted.Length > 0)
            {
                (string location, (_, string flag)) = doubted.MinBy(place => place.Doubt.Rank);
                string others =
                    doubted.Length > 1 ? $". It is also flagged in {(doubted.Length - 1).Of("other location")}" : "";
                yield return $"signal: {signal.Name} in {location}: {flag}{others}";
            }
        }
    }

    /// <summary>A signal that is late or has gaps is only used less, which is no fault.</summary>
    private static IEnumerable<string> FlagsOf(LocationNowcast place, DateOnly referenceDate) =>
        DataFlags
            .Of(place.Reported, RecentTrend.Of(place.Corrected), referenceDate)
            .Concat(place.Doubts)
            .Where(flag => DataFlags.KindOf(flag) is not ("stale" or "fallback" or "repair"));
}
