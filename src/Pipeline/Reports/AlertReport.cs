using FudanCcdc.Pipeline.Alerts;
using FudanCcdc.Pipeline.Evaluation;

namespace FudanCcdc.Pipeline.Reports;

/// <summary>The page and the short table of an <c>alerts</c> run.</summary>
internal static class AlertReport
{
    private const int MostRows = 200;
    private const double BandOpacity = 0.16;

    /// <summary>The law's far tail is not known well enough to tell smaller chances apart.</summary>
    private const double SmallestShown = 1e-6;

    public static string Verdict(AlertRun run)
    {
        int series = run.Rows.DistinctBy(row => row.Location).Count();
        int newest = run.Alarms.Count(alarm => alarm.Date == run.Last);
        string found = run.Alarms.Length == 0 ? "No alarm" : run.Alarms.Length.Of("alarm");
        string span =
            run.First == run.Last ? $"the {run.Period.Name}" : $"the {run.Period.Name}s from {run.First.Iso()}";
        string ofNewest = run.Alarms.Length > 0 && run.First < run.Last ? $", {newest:N0} of them in the last" : "";
        return $"{found} among {series:N0} series, in {span} to {run.Last.Iso()}{ofNewest}. "
            + $"Chance alone would give about {Math.Round(run.ByChance, run.ByChance < 1 ? 2 : 1).Short()}.";
    }

    /// <summary>The alarms, by rank.</summary>
    public static TextTable Summary(AlertRun run)
    {
        return new TextTable(
            ["Location", run.Period.IsDay ? "Date" : "Ending", "Observed", "Expected", "Limit", "Chance"],
            [.. run.Alarms.Take(MostRows).Select(Cells)]
        );

        string[] Cells(Judgement alarm) =>
            [
                NameOf(alarm, run),
                alarm.Date.Iso(),
                run.Label.Number(alarm.Observed),
                alarm.Expected.Short(),
                run.Label.Number(alarm.Upper),
                alarm.Chance < SmallestShown ? "under 1 in a million" : $"1 in {1 / alarm.Chance:N0}",
            ];
    }

    public static Page Build(AlertRun run)
    {
        Page page = new Page($"Alerts on {run.Label.Noun}, to {run.Last.Iso()}").Lead(Verdict(run));
        Array.ForEach(run.Notices, notice => page.Warning(notice));
        if (run.Alarms.Length > 0)
        {
            page.Heading("Alarms, the least likely first").Table(Summary(run), style: "alarms");
            if (run.Alarms.Length > MostRows)
            {
                page.Note($"These are the first {MostRows}. alerts.csv has them all.");
            }

            page.Heading("Their series").Charts(run.Curves.Select(curve => Draw(curve, run)));
        }

        return page.Note(
            $"Data: {run.Source}. Each {run.Period.Name} is set against its own series' past, allowing for the season, the trend, "
                + $"holidays and reports still to come. It is an alarm if so many have a chance under {run.Limit.Exact()} with no outbreak. "
                + $"An excess in the {run.Period.Name} before lowers the limit, and one that lasts becomes the expected level."
        );
    }

    private static string NameOf(Judgement row, AlertRun run) =>
        run.Names.GetValueOrDefault(row.Location, row.Location);

    private static Chart Draw(Judgement[] curve, AlertRun run)
    {
        double[] days = Chart.Days(curve.Select(row => row.Date));
        return new Chart(NameOf(curve[0], run), run.Label.Axis(run.Period))
            .Band(
                "Up to the limit",
                Palette.Blue,
                BandOpacity,
                days,
                curve.Select(_ => 0.0),
                curve.Select(row => row.Upper)
            )
            .Add(Mark.Line, "Expected", Palette.Blue, days, curve.Select(row => row.Expected))
            .Add(Mark.Dots, "Reported", Palette.Ink, days, curve.Select(row => row.Observed))
            .Add(
                Mark.Rings,
                "Alarm",
                Palette.Vermilion,
                days,
                curve.Select(row => row.IsAlarm ? row.Observed : double.NaN)
            );
    }
}
