using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Fits;
using static FudanCcdc.Pipeline.Reports.ForecastWords;

namespace FudanCcdc.Pipeline.Reports;

/// <summary>The page and the short table of a <c>forecast</c> run.</summary>
internal static class ForecastReport
{
    private const int MostRows = 12;

    public static Page Build(ForecastSummary run, RecentFit? fit = null)
    {
        Page page = run.Locations is [{ Picture: LocationPicture picture } only] ? One(run, only, picture) : Many(run);
        string period = run.Horizon.Period.AtLeastAWeek.Name;
        string reproduction = run.Horizon.Period.IsMonth
            ? "Months are too long to give a reproduction number, R."
            : $"R is the reproduction number, which assumes a generation time of {run.GenerationDays.Short()} days.";
        page.Text(
            $"Model: {run.Model}. Data: {run.Source}. The latest {period} is the last one reported, "
                + "with the reports that are still expected. The past trend "
                + $"sets it against the {period} before. {reproduction} "
                + $"The forecast uses what was known on {run.ReferenceDate.Iso()}."
        );
        NonlocalReport.AddTo(page, "The nonlocal model, day by day", fit);
        return page;
    }

    /// <summary>For one location, a row for a few horizons. For several, a row each, largest first.</summary>
    public static TextTable Summary(ForecastSummary run) =>
        run.Locations is [{ Picture: LocationPicture picture }] ? ByHorizon(picture, run) : ByLocation(run);

    private static TextTable ByHorizon(LocationPicture picture, ForecastSummary run)
    {
        var words = new ForecastWords(run.Label, run.Horizon);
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
        var words = new ForecastWords(run.Label, run.Horizon);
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

    private static Page One(ForecastSummary run, LocationSummary location, LocationPicture picture)
    {
        var page = new Page($"{location.Name}: forecast of {run.Label.Noun}, {run.ReferenceDate.Iso()}");
        var words = new ForecastWords(run.Label, run.Horizon);
        page.Lead(words.Outlook(picture));
        AddSeason(page, run);
        foreach (string warning in run.Notices.Concat(location.Flags).Append(picture.NewChain).OfType<string>())
        {
            page.Warning(warning);
        }

        ContextViews? views = picture.Context is null ? null : new ContextViews(picture.Context, run.Label);
        Chart?[] charts = [ForecastCharts.Fan(location.Name, picture, run.Horizon, run.Label), views?.Seasons()];
        page.Charts(charts.OfType<Chart>())
            .Table(Summary(run))
            .Text($"{words.PastTrend(picture)} {words.Moves(picture)}".Trim());

        page.Heading("Track record").Text(RecordOf(run));
        if (picture.Record is { Ends.Length: > 0 } record)
        {
            page.Charts(ForecastCharts.Record(record, run.Horizon, run.Label));
        }

        return views?.InWords() is not string mechanism
            ? page
            : page.Heading("What the mechanism says").Text(mechanism).Charts(views.Mechanism());
    }

    private static Page Many(ForecastSummary run)
    {
        const double Likely = 0.75;
        LocationPicture[] pictures = [.. run.Locations.Select(location => location.Picture).OfType<LocationPicture>()];
        int rising = pictures.Count(picture => picture.ChanceOfRise >= Likely);
        int newChains = pictures.Count(picture => picture.NewChain is not null);
        int flagged = run.Locations.Count(location => location.Flags.Length > 0);
        int failed = run.Locations.Length - pictures.Length;

        var page = new Page(
            $"Forecast of {run.Label.Noun} in {run.Locations.Length.Of("location")}, {run.ReferenceDate.Iso()}"
        );
        page.Lead(
            $"Likely to rise: {rising}. New-chain warnings: {newChains}. Flagged: {flagged}. No forecast: {failed}."
        );
        AddSeason(page, run);
        Array.ForEach(run.Notices, notice => page.Warning(notice));
        foreach (string signal in Signals(pictures))
        {
            page.Text(signal);
        }

        return page.Text(RecordOf(run)).Locations(LocationData.Of(run));
    }

    private static void AddSeason(Page page, ForecastSummary run)
    {
        foreach (string line in new SeasonWords(run).Headlines())
        {
            page.Text(line);
        }
    }

    private static string RecordOf(ForecastSummary run)
    {
        TrackRecord[] records = [.. run.Locations.Select(location => location.Picture?.Record).OfType<TrackRecord>()];
        return $"{Record(records)} {run.RecordNote}".Trim();
    }
}
