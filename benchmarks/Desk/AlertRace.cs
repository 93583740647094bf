using FudanCcdc.Benchmarks.Corpus;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Alerts;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Data.Reading;
using FudanCcdc.Pipeline.Tests;

namespace FudanCcdc.Benchmarks.Desk;

/// <summary><c>alerts</c> beside R's farringtonFlexible, on the same files: benchmarks/README.md.</summary>
internal static class AlertRace
{
    private const int Repeats = 8;

    /// <summary>Of each real table, so many series of so many weeks: the peer's five years, and those that are judged.</summary>
    private const int RealSeries = 150;
    private const int RealWeeks = 320;

    /// <summary>A series needs so many cases, and may lack so many weeks, which are taken from the week before.</summary>
    private const int FewestCases = 10;
    private const int MostLacking = 8;

    private static readonly DateOnly LastWeek = new(2019, 12, 28);

    /// <summary>Settings were chosen on other seeds, and on Germany, Sri Lanka and Project Tycho. The last two rows came after all.</summary>
    private static readonly (string Name, string[] Files)[] Tables =
    [
        ("Japan, notifiable diseases", ["corpus/japan-notifiable-weekly"]),
        ("Japan, sentinel diseases", ["corpus/japan-sentinel-weekly"]),
        ("US states, six diseases", ["corpus/us-nndss-states-weekly"]),
        ("US, national totals", ["corpus/us-nndss-national-weekly"]),
        (
            "ILI, flu and dengue",
            ["training/ili_us_states", "training/flu_world_flunet", "training/dengue_brazil_states"]
        ),
    ];

    public static IEnumerable<DocTable> Run()
    {
        var random = new Random(1);
        var table = new DocTable(
            "race",
            "Series",
            "Number",
            "False alarms, ours and its",
            "Found at its rate",
            "Found at our rate",
            "Times as fast"
        )
        {
            IsTimed = true,
        };
        Race("Simulated", [.. Enumerable.Range(0, Repeats).SelectMany(_ => AlertSeries.Simulated(random))]);
        foreach ((string name, string[] files) in Tables)
        {
            double[][] usable = [.. files.SelectMany(UsableSeries)];
            random.Shuffle(usable);
            Race(
                name,
                [.. usable.Take(RealSeries).Select(counts => AlertSeries.Of(counts, DeviationsOf(counts), random))]
            );
        }

        yield return table;

        void Race(string name, AlertSeries[] series)
        {
            using var scratch = new Scratch();
            string file = scratch["cases.csv"];
            File.WriteAllLines(file, series.SelectMany(Rows).Prepend("location,week_ending,weekly_cases"));
            string since = Period.Week.Shift(LastWeek, 1 - AlertSeries.WeeksJudged).Iso();
            Timing ours = Shell.MedianOf(3, Shell.Program, "alerts", file, "--since", since, "--out", scratch["out"]);
            Timing theirs = Shell.Run("Rscript", Shell.Peer("farrington.R"), file, $"{AlertSeries.WeeksJudged}");

            TextRows rows = TextRows.Read(scratch["out/alerts.csv"]);
            int column = Array.IndexOf(rows.Header, "chance");
            double[][] own =
            [
                .. rows.Rows.Select(row => Formats.ParseNumber(row[column])).Chunk(AlertSeries.WeeksJudged),
            ];
            double[][] other = Array.ConvertAll(theirs.Output.Split('\n'), Shell.Numbers);
            double ourRate = AlertSeries.FalseAlarms(series, own, Detector.UsualLimit);
            double itsRate = AlertSeries.FalseAlarms(series, other, Detector.UsualLimit);
            table.Row(
                name,
                $"{series.Length}",
                $"{ourRate.Percent(2)}, {itsRate.Percent(2)}",
                Both(itsRate),
                Both(ourRate),
                $"{theirs.Seconds / ours.Seconds:F0}"
            );

            string Both(double rate) =>
                $"{AlertSeries.Found(series, own, rate).Percent()}, {AlertSeries.Found(series, other, rate).Percent()}";
        }
    }

    private static IEnumerable<string> Rows(AlertSeries series, int place) =>
        series.Counts.Select(
            (count, week) => $"s{place},{Period.Week.Shift(LastWeek, week + 1 - series.Counts.Length).Iso()},{count}"
        );

    private static IEnumerable<double[]> UsableSeries(string file)
    {
        CaseSeries[] all =
        [
            .. SharedTables.Diseases(file).Values.SelectMany(disease => disease.Feeds).Select(feed => feed.Latest),
        ];
        DateOnly last = all[0].Period.EndOf(all.Max(series => series.Until(LastWeek).End));
        return all.Select(series => Filled(series, last)).OfType<double[]>();
    }

    /// <summary>Null if it has too few cases or reports.</summary>
    private static double[]? Filled(CaseSeries series, DateOnly last)
    {
        double[] counts = Array.ConvertAll(
            series.Period.Ends(Period.Week.Shift(last, 1 - RealWeeks), RealWeeks),
            series.On
        );
        double before = 0;
        bool isUsable = counts.Count(count => !(count >= 0)) <= MostLacking && Repairs.Total(counts).Sum >= FewestCases;
        return isUsable ? Array.ConvertAll(counts, count => before = count >= 0 ? Math.Round(count) : before) : null;
    }

    /// <summary>A week's SD, from the mean of the nine around it and the dispersion that the series' steps show.</summary>
    private static double[] DeviationsOf(double[] counts)
    {
        const int Around = 4;
        const double LeastMean = 0.5;
        double dispersion = Math.Max(
            1,
            counts.Zip(counts.Skip(1), (one, next) => Math.Pow(next - one, 2) / 2).Average() / counts.Average()
        );
        return
        [
            .. counts.Select(
                (_, week) =>
                    Math.Sqrt(
                        dispersion
                            * Math.Max(
                                LeastMean,
                                counts.Take((Math.Max(0, week - Around))..(week + Around + 1)).Average()
                            )
                    )
            ),
        ];
    }
}
