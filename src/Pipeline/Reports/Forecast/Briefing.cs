using FudanCcdc.Pipeline.Evaluation;
using static FudanCcdc.Pipeline.Reports.ForecastWords;

namespace FudanCcdc.Pipeline.Reports;

/// <summary>A forecast's first screen. The page and the terminal both show these very words.</summary>
internal sealed class Briefing
{
    /// <summary>A total or a sum is itself in doubt once places with doubtful counts make this share of it.</summary>
    private const double DoubtfulShare = 0.2;

    private readonly ForecastSummary run;

    /// <summary>Null where the run's own subject has no forecast, and the highest location stands in.</summary>
    private readonly SubjectKind? kind;

    private Briefing(ForecastSummary run, LocationSummary subject, SubjectKind? kind)
    {
        this.run = run;
        this.kind = kind;
        Subject = subject;
    }

    /// <summary>The location that stands for the run.</summary>
    public LocationSummary Subject { get; }

    public bool IsLone => run.Locations.Length == 1;

    /// <summary>The subject's name, and why it was chosen.</summary>
    public string Name =>
        kind switch
        {
            _ when IsLone || kind == SubjectKind.Sum => Subject.Name,
            SubjectKind.Lone => $"{Subject.Name}, the only one of {Places} that still reports",
            SubjectKind.Total => $"{Subject.Name}, the total",
            SubjectKind.Typical => $"{Subject.Name}, the most typical of {Places}",
            SubjectKind.Largest => $"{Subject.Name}, the largest of {Places}",
            _ => $"{Subject.Name}, the highest of {Places}",
        };

    /// <summary>The subject's state in one sentence.</summary>
    public string Verdict
    {
        get
        {
            string state = string.Join(", and ", States());
            return IsLone ? $"{char.ToUpperInvariant(state[0])}{state[1..]}." : $"{Name}: {state}.";
        }
    }

    /// <summary>Reasons for caution about the subject.</summary>
    public string[] Warnings =>
        [.. Subject.Flags.Append(Subject.Picture!.NewChain).Append(DoubtOfParts()).OfType<string>()];

    public Finding[] Findings => new Findings(run, Subject).All();

    /// <summary>The other locations that need a look.</summary>
    public Watchlist[] Watchlists => IsLone ? [] : new Watchlists(run, Subject).All();

    /// <summary>How the subject came about, where a reader could not tell.</summary>
    public string? Origin =>
        kind switch
        {
            SubjectKind.Lone or SubjectKind.Total => null,
            SubjectKind.Sum => "The locations were added up"
                + (run.HasThresholds ? ", and their thresholds do not apply to the sum" : "")
                + ". If one of them holds others, it counts those twice: name it with --total.",
            SubjectKind.Typical =>
                "Rates and shares do not add up, so this is the location nearest to the mean of all. --total NAME shows another.",
            SubjectKind.Largest when run.Divisions.Length > 0 =>
                "No series that was asked for holds all the others. --total NAME shows another.",
            SubjectKind.Largest =>
                "The locations were not added up, since the largest may hold others. --total sum adds them up.",
            _ =>
                $"{run.Subject.Row ?? "The sum of the locations"} is too short or ends too early to forecast. --total NAME shows another.",
        };

    private string Places => run.Locations.Length.Of("location");

    /// <summary>Null for a shard, and if no location has a forecast.</summary>
    public static Briefing? Of(ForecastSummary run)
    {
        LocationSummary[] forecast = Array.FindAll(run.Locations, location => location.Picture is not null);
        if (run.IsShard || forecast.Length == 0)
        {
            return null;
        }

        LocationSummary? subject = run.Sum?.Location
            ?? Array.Find(forecast, location => location.Name == run.Subject.Row);
        return subject is null
            ? new Briefing(run, forecast.MaxBy(location => location.Picture!.Latest)!, kind: null)
            : new Briefing(run, subject, run.Subject.Kind);
    }

    public IEnumerable<string> Lines()
    {
        IEnumerable<string?> details = [.. Warnings, .. Findings.Select(finding => finding.ToString()), Origin];
        return
        [
            Verdict,
            .. details.OfType<string>().Select(line => "  " + line),
            .. Watchlists.SelectMany(list => list.Lines()),
        ];
    }

    private IEnumerable<string> States()
    {
        LocationPicture picture = Subject.Picture!;
        if (picture.IsFading)
        {
            yield return "the last days look incomplete, so the trend is not known and the forecast may be far too low";
            yield break;
        }

        OutbreakViews? outbreak = OutbreakViews.Of(run, Subject);
        if (outbreak is { IsProbablyOver: true })
        {
            yield return "probably over";
            yield break;
        }

        if (outbreak?.Direction is string course)
        {
            yield return course;
        }

        string? level = picture.Intensity.NameOf(picture.Latest) switch
        {
            null => null,
            Intensity.Baseline => "at baseline",
            string name => $"{name} intensity",
        };
        string? record = picture.Intensity.IsRecord(picture.Latest)
            ? $"above any earlier {picture.Intensity.SeasonName}'s peak"
            : null;
        if (level is not null || record is not null)
        {
            yield return string.Join(", ", new[] { level, record }.OfType<string>());
        }

        string direction = picture.ChanceOfRise switch
        {
            >= Likely => "likely to rise",
            <= 1 - Likely => "unlikely to rise",
            _ => "may rise or fall",
        };
        yield return $"{direction} {(run.HasDays ? "in " : "")}{new ForecastWords(run).When}";
    }

    private string? DoubtOfParts()
    {
        HashSet<string> margins = [.. run.Divisions.Select(division => division.Whole)];
        double doubtful = run
            .Locations.Where(location => location != Subject && !margins.Contains(location.Name))
            .Where(location => location.Flags.Any(flag => DataFlags.KindOf(flag) is "jump" or "spike" or "damaged"))
            .Sum(location => location.Picture!.Latest);
        double share = Math.Min(1, doubtful / Subject.Picture!.Latest);
        return
            kind is SubjectKind.Total or SubjectKind.Sum
            && run.Label.Measure.AddsUpOverPlaces()
            && share >= DoubtfulShare
            ? $"in doubt: {share.Percent()} of the latest value is from locations with a jump or damaged counts"
            : null;
    }
}
