using FudanCcdc.Pipeline.Evaluation;

namespace FudanCcdc.Pipeline.Reports;

/// <summary>What has changed since an earlier run, in a few lines. The page and the terminal both lead with them.</summary>
internal sealed class ChangeViews(ForecastSummary run, LocationSummary subject, EarlierForecast previous)
{
    private const int MostNamed = 3;

    private readonly ILookup<ChangeKind, Change> all = run.Changes().ToLookup(change => change.Kind);

    public string Title => $"Since the forecast of {previous.ReferenceDate.Iso()}";

    private bool IsLone => run.Locations.Length == 1;

    /// <summary>Null without an earlier run.</summary>
    public static ChangeViews? Of(ForecastSummary run) =>
        run.Previous is EarlierForecast previous && Briefing.Of(run) is Briefing briefing
            ? new ChangeViews(run, briefing.Subject, previous)
            : null;

    public Finding[] Findings() => [Fared(), Moved(), .. Beds(), Revised()];

    /// <summary>A change of a few cases matters little, so the size of one is taken in SDs of counting noise.</summary>
    private static double SizeOf(Change change) =>
        Math.Abs(change.Now - change.Before) / Math.Sqrt(1 + Math.Max(change.Now, change.Before));

    private Finding Fared()
    {
        const string Heading = "How it fared";
        Change[] outcomes = [.. all[ChangeKind.Outcome]];
        string ofAll =
            IsLone && outcomes.Length < 2
                ? ""
                : $" Of {outcomes.Length.Of("outcome")}, {outcomes.Count(outcome => !outcome.IsOutside):N0} lay in their 95 % intervals.";
        return subject.Changes.LastOrDefault(change => change.Kind == ChangeKind.Outcome) is Change last
            ? new Finding(
                Heading,
                $"{Number(last.Now)} came, {Number(last.Before)} expected",
                $"{Where(last)}, {(last.IsOutside ? "outside" : "inside")} the 95 % interval {Number(last.Low)} – {Number(last.High)}.{ofAll}"
                    + Named(" Furthest outside", outcomes.Where(outcome => outcome.IsOutside))
            )
            : new Finding(
                Heading,
                "not known yet",
                outcomes.Length == 0
                    ? "None of its periods has been reported."
                    : $"{subject.Name} has no outcome to set against it.{ofAll}"
            );
    }

    private Finding Moved()
    {
        const string Heading = "The forecast";
        return WeekAhead(ChangeKind.Forecast) is Change next
            ? new Finding(
                Heading,
                $"{Number(next.Before)} → {Number(next.Now)}",
                $"{Where(next)}."
                    + Named(
                        " Moved most",
                        all[ChangeKind.Forecast]
                            .Where(change => change.Date == next.Date && change.Now != change.Before)
                    )
            )
            : new Finding(
                Heading,
                "all new",
                subject.Changes is [{ Kind: ChangeKind.Added }]
                    ? $"{subject.Name} was not forecast then."
                    : "The two runs forecast no period in common."
            );
    }

    private IEnumerable<Finding> Beds()
    {
        string when = run.Horizon.Period.IsDay ? "on" : "on average in the week to";
        string fared = subject.Changes.LastOrDefault(change => change.Kind == ChangeKind.BedsOutcome) is Change last
            ? $"{Number(last.Now)} were in {when} {last.Date!.Value.Iso()}, and {Number(last.Before)} expected ({Number(last.Low)} – {Number(last.High)})."
            : "";
        if (WeekAhead(ChangeKind.BedsForecast) is Change next)
        {
            yield return new Finding(
                "The beds",
                $"{Number(next.Before)} → {Number(next.Now)}",
                $"{Where(next)}. {fared}".TrimEnd()
            );
        }
        else if (fared != "")
        {
            yield return new Finding("The beds", "all new", fared);
        }
    }

    private Change? WeekAhead(ChangeKind kind) =>
        subject.Changes.Where(change => change.Kind == kind).Take(run.Horizon.Period.InWeekOrMonth).LastOrDefault();

    private Finding Revised()
    {
        Change[] revised = [.. all[ChangeKind.Revised]];
        string figure = revised.Length == 0 ? "no revision seen" : $"{revised.Length.Of("value")} revised";
        string largest = revised.MaxBy(SizeOf) is Change most
            ? $"Most: {Where(most)}, from {Number(most.Before)} to {Number(most.Now)}."
            : "";
        return new Finding(
            "The data",
            figure,
            (largest + Places(" New", ChangeKind.Added) + Places(" No longer forecast", ChangeKind.Dropped)).Trim()
        );

        string Places(string title, ChangeKind kind) =>
            all.Contains(kind)
                ? $"{title}: {LocationNames.Some([.. all[kind].Select(change => change.Location)])}."
                : "";
    }

    private string Named(string title, IEnumerable<Change> changes)
    {
        string[] named =
        [
            .. changes
                .Where(change => change.Location != subject.Name)
                .OrderByDescending(SizeOf)
                .DistinctBy(change => change.Location)
                .Take(MostNamed)
                .Select(change => $"{change.Location} ({Number(change.Before)} → {Number(change.Now)})"),
        ];
        return named.Length == 0 ? "" : $"{title}: {string.Join(", ", named)}.";
    }

    private string Where(Change change)
    {
        string when = run.Horizon.Period.IsDay ? "on" : $"in the {run.Horizon.Period.Name} to";
        return (IsLone ? char.ToUpperInvariant(when[0]) + when[1..] : $"{change.Location} {when}")
            + " "
            + change.Date!.Value.Iso();
    }

    private string Number(double value) => run.Label.Number(value);
}
