using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Fits;
using static FudanCcdc.Pipeline.Reports.ForecastWords;

namespace FudanCcdc.Pipeline.Reports;

/// <summary>The page and the short table of a <c>forecast</c> run.</summary>
internal static class ForecastReport
{
    private const int MostRows = 12;

    private const string IntensityMethod =
        "Intensity sets the latest value against earlier seasons' peaks: 40 % of seasons should peak under medium, 90 % "
        + "under high and 97.5 % under very high. These are the levels of the moving epidemic method, with the log "
        + "scale, single peaks and small-sample correction of Bracher and Littek (2024, doi:10.1093/jrsssa/qnae116). "
        + "Baseline is up to the method's epidemic threshold, and the onset ends the first of two weeks in a row above it, or one month.";

    public static Page Build(ForecastSummary run, RecentFit? fit = null)
    {
        run = run.Named();
        string what = $"{run.DiseaseName} {run.Label.Noun}".TrimStart();
        string where = run.Annex.KeyNames is [_, ..] keys
            ? $"by {string.Join(" and ", keys)}"
            : $"in {run.Locations.Length.Of("location")}";
        string title = run.Locations is [LocationSummary lone]
            ? $"{lone.Name}: forecast of {what}"
            : $"Forecast of {what} {where}";
        var page = new Page($"{title}, {run.ReferenceDate.Iso()}");
        if (ChangeViews.Of(run) is ChangeViews changes)
        {
            page.Changes(changes.Title, changes.Findings());
        }

        if (Briefing.Of(run) is Briefing briefing)
        {
            AddBriefing(page, briefing, run);
        }
        else
        {
            Array.ForEach(run.Notices, notice => page.Warning(notice));
        }

        if (run is { IsShard: false, Locations: [{ Picture: not null } only] })
        {
            AddOne(page, only, run);
        }
        else
        {
            AddMany(page, run);
        }

        NonlocalReport.AddTo(page, "The nonlocal model, day by day", fit);
        return page.Note(Basis(run));
    }

    /// <summary>For one location, a row for a few horizons. For several, a row each, largest first.</summary>
    public static TextTable Summary(ForecastSummary run) =>
        run.Locations is [{ Picture: LocationPicture picture }] ? ByHorizon(picture, run) : ByLocation(run);

    private static TextTable ByHorizon(LocationPicture picture, ForecastSummary run)
    {
        var words = new ForecastWords(run);
        Period period = run.Horizon.Period;
        string heading = period.IsDay ? "Date" : $"{(period.IsWeek ? "Week" : "Month")} ending";
        int steps = picture.Fan.Length;
        IEnumerable<int> shown = Enumerable.Range(0, steps).Where(IsShown);
        return new TextTable([heading, "Median", "50 % interval", "95 % interval"], [.. shown.Select(Cells)]);

        // A long forecast shows its first day and the end of each week, or its first four weeks and every other.
        bool IsShown(int step) =>
            steps <= (period.IsDay ? Period.DaysInWeek : MostRows)
            || step == 0
            || step == steps - 1
            || (period.IsDay ? step % 7 == 6 : step < 4 || step % 2 == 1);

        string[] Cells(int step)
        {
            double[] five = picture.Fan[step];
            DateOnly end = period.EndOf(picture.FanStart, step);
            return
            [
                end.Iso(),
                run.Label.Number(five[Median]),
                words.Interval(five, Low50),
                words.Interval(five, Low95),
            ];
        }
    }

    private static TextTable ByLocation(ForecastSummary run)
    {
        var words = new ForecastWords(run);
        IEnumerable<string[]> rows = run
            .Locations.Where(location => location.Picture is not null)
            .OrderByDescending(location => location.Picture!.Latest)
            .Select(location => Cells(location.Name, location.Picture!));
        return new TextTable(["Location", words.Latest, words.Next, "95 % interval", "Past trend"], [.. rows]);

        string[] Cells(string name, LocationPicture picture) =>
            [
                name,
                words.LatestOf(picture),
                run.Label.Number(picture.Next[Median]),
                words.Interval(picture.Next, Low95),
                words.Trend(picture),
            ];
    }

    private static void AddBriefing(Page page, Briefing briefing, ForecastSummary run)
    {
        LocationSummary subject = briefing.Subject;
        page.Lead(briefing.Verdict);
        foreach (string warning in run.Notices.Concat(briefing.Warnings))
        {
            page.Warning(warning);
        }

        string title = briefing.IsLone ? "So far and ahead" : briefing.Name;
        bool isOutbreak = OutbreakViews.Of(run, subject) is not null;
        Chart[] charts = isOutbreak
            ?
            [
                ForecastCharts.Fan(title, subject, run.Horizon, run.Label),
                ReproductionViews.Draw(subject.Picture!.Reproduction),
            ]
            : [SeasonChart.Of(title, run, subject) ?? ForecastCharts.Fan(title, subject, run.Horizon, run.Label)];
        if (BedViews.Of(run, subject) is BedViews beds)
        {
            charts = [charts[0], beds.Draw()];
        }

        page.Briefing(charts, briefing.Findings, briefing.Watchlists);
        string? method =
            isOutbreak ? OutbreakViews.Assumptions(run)
            : subject.Picture!.Intensity.Thresholds.Length > 0 ? IntensityMethod
            : null;
        foreach (string note in new[] { briefing.Origin, method, run.Intervention?.Assumptions }.OfType<string>())
        {
            page.Note(note);
        }
    }

    private static void AddOne(Page page, LocationSummary location, ForecastSummary run)
    {
        LocationPicture picture = location.Picture!;
        var words = new ForecastWords(run);
        page.Heading("The forecast")
            .Table(Summary(run))
            .Text($"{words.PastTrend(picture)} {words.Moves(picture)}".Trim());
        if (new Findings(run, location).PeakOfOutbreak() is Finding peak)
        {
            page.Text(peak.ToString());
        }

        bool isOutbreak = OutbreakViews.Of(run, location) is not null;
        bool isFanShown = isOutbreak || !SeasonChart.Suits(run, location);
        Chart?[] charts =
        [
            isFanShown ? null : ForecastCharts.Fan("Recent reports and the forecast", location, run.Horizon, run.Label),
            picture.Record is { Ends.Length: > 0 } record
                ? ForecastCharts.Record(record, run.Horizon, run.Label)
                : null,
        ];
        page.Charts(charts.OfType<Chart>()).Text(RecordOf(run));

        if (picture.Context is not null)
        {
            var views = new TransmissionViews(picture.Context, picture.Reproduction, run.Label);
            page.Heading("What the mechanism says")
                .Text(views.InWords())
                .Charts(views.Charts(withReproduction: !isOutbreak));
        }
    }

    private static void AddMany(Page page, ForecastSummary run)
    {
        LocationPicture[] pictures = [.. run.Locations.Select(location => location.Picture).OfType<LocationPicture>()];
        int rising = pictures.Count(picture => picture.ChanceOfRise >= Likely);
        int newChains = pictures.Count(picture => picture.NewChain is not null);
        int flagged = run.Locations.Count(location => location.Flags.Length > 0);
        int failed = run.Locations.Length - pictures.Length;

        page.Heading("Every location");
        page.Text(
            $"Likely to rise: {rising}. New-chain warnings: {newChains}. Flagged: {flagged}. No forecast: {failed}."
        );
        page.Locations(LocationData.Of(run)).Note(RecordOf(run));
        foreach (string signal in Signals(pictures))
        {
            page.Note(signal);
        }
    }

    private static string Basis(ForecastSummary run)
    {
        string period = run.Horizon.Period.AtLeastAWeek.Name;
        string reproduction = run.Horizon.Period.IsMonth
            ? "Months are too long to give a reproduction number, R."
            : $"R is the reproduction number by date of infection, which assumes a generation time of {run.GenerationDays.Short()} days.";
        return $"Model: {run.Model}. Data: {run.Source}. The latest {period} is the last one reported, "
            + "with the reports that are still expected. The past trend "
            + $"sets it against the {period} before. {reproduction} "
            + $"The forecast uses what was known on {run.ReferenceDate.Iso()}.";
    }

    private static string RecordOf(ForecastSummary run)
    {
        TrackRecord[] records = [.. run.Locations.Select(location => location.Picture?.Record).OfType<TrackRecord>()];
        return $"{Record(records)} {run.RecordNote}".Trim();
    }
}
