using System.Globalization;
using YamlDotNet.RepresentationModel;

namespace FudanCcdc.Cli.Tests.Commands;

/// <summary>Runs the command lines of MLproject.</summary>
public sealed class ChapTests : IDisposable
{
    private static readonly string[] Places = ["Big", "Small", "Silent"];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("month", 12)]
    [InlineData("week", 52)]
    [InlineData("range", 52)]
    public void EachFormOfPeriodGetsSamplesAroundTheSeason(string form, int inYear)
    {
        var random = new Random(1);
        int known = 6 * inYear;
        WriteTable("train_data", Enumerable.Range(0, known - inYear), withCases: true);
        WriteTable("historic_data", Enumerable.Range(0, known), withCases: true);
        WriteTable("future_data", Enumerable.Range(known, inYear / 4), withCases: false);
        Assert.Equal(0, Run("train").Code);
        Tool run = Run("predict");
        Assert.True(run.Code == 0, run.Errors);
        Assert.Contains("Silent", run.Errors);

        Dictionary<string, string>[] rows = Tool.RowsOf(scratch["out_file"]);
        Assert.Equal(
            ["time_period", "location", .. Enumerable.Range(0, 100).Select(sample => $"sample_{sample}")],
            rows[0].Keys
        );
        Assert.Equal(Tool.RowsOf(scratch["future_data"]).Select(Key), rows.Select(Key));
        Assert.All(rows.Index(), row =>
        {
            double[] samples = [.. row.Item.Values.Skip(2).Select(Tool.Number).Order()];
            Assert.True(samples[0] >= 0 && samples[0] < samples[^1]);
            if (row.Item["location"] == "Big")
            {
                Assert.Equal(1, samples[50] / Mean(known + (row.Index / Places.Length)), 0.3);
            }
        });

        static (string, string) Key(Dictionary<string, string> row) => (row["time_period"], row["location"]);

        double Mean(int period) => 1000 * Math.Exp(Math.Sin(2 * Math.PI * period / (inYear == 12 ? 12 : 52.18)));

        void WriteTable(string name, IEnumerable<int> periods, bool withCases)
        {
            IEnumerable<string> lines = periods.SelectMany(period =>
                Places.Select(place =>
                    $"{period},{Written(form, period)},{place},12.5,900000"
                    + (withCases ? "," + Cases(place, period) : "")
                )
            );
            scratch.Write(
                name,
                string.Join(
                    '\n',
                    lines.Prepend(",time_period,location,rainfall,population" + (withCases ? ",disease_cases" : ""))
                )
            );
        }

        string Cases(string place, int period) =>
            place == "Silent" || period % 17 == 5
                ? ""
                : $"{Synthetic.Noisy(Mean(period) / (place == "Big" ? 1 : 300), random)}.0";
    }

    [Fact]
    public void ACovariateThatLeadsTheCountsMovesTheSamplesItsWay()
    {
        const int Weeks = 200;
        var random = new Random(1);
        var logs = new double[Weeks + 1];
        for (int week = 1; week < Weeks; week++)
        {
            logs[week] = (0.9 * logs[week - 1]) + random.NextDouble() - 0.5;
        }

        scratch.Write("future_data", $"time_period,location\n{Written("week", Weeks)},A");

        Assert.True(MedianAfter(lastStep: 0.8) > 1.05 * MedianAfter(lastStep: -0.8));

        double MedianAfter(double lastStep)
        {
            logs[Weeks] = logs[Weeks - 1] + lastStep;
            IEnumerable<string> rows = Enumerable
                .Range(0, Weeks)
                .Select(week =>
                    $"{Written("week", week)},A,{Math.Round(1000 * Math.Exp(logs[week]))},{50 * Math.Exp((logs[week] + logs[week + 1]) / 2):F2}"
                );
            string table = string.Join('\n', rows.Prepend("time_period,location,disease_cases,rainfall"));
            scratch.Write("train_data", table);
            scratch.Write("historic_data", table);
            Assert.Equal((0, 0), (Run("train").Code, Run("predict").Code));
            return Tool.RowsOf(scratch["out_file"])[0].Values.Skip(2).Select(Tool.Number).Order().ElementAt(50);
        }
    }

    [Theory]
    [InlineData("2020-13,A,1", "no month or week")]
    [InlineData("2020-01,A,1\n2020-W07,A,1", "one kind")]
    [InlineData("2020-01,A,1\n2020-01,A,2", "twice")]
    [InlineData("2020-01,A,1\n2020-02,A,-4", "not a count")]
    public void ABadTableIsRefusedByItsRow(string rows, string because)
    {
        string table = scratch.Write("bad.csv", "time_period,location,disease_cases\n" + rows);
        Tool.Refuses($"chap train {table} {scratch["model"]}", because);
        Assert.False(Path.Exists(scratch["model"]));
    }

    private static string Written(string form, int period)
    {
        DateOnly monday = new DateOnly(2003, 12, 29).AddDays(7 * period);
        return form switch
        {
            "month" => new DateOnly(2004, 1, 1).AddMonths(period).ToString("yyyy-MM", CultureInfo.InvariantCulture),
            "week" => $"{ISOWeek.GetYear(monday)}-W{ISOWeek.GetWeekOfYear(monday):00}",
            _ => $"{monday:O}/{monday.AddDays(6):O}",
        };
    }

    /// <summary>Each parameter becomes a file of its own name.</summary>
    private Tool Run(string entryPoint)
    {
        var project = new YamlStream();
        project.Load(new StringReader(File.ReadAllText(Paths.InRepository("MLproject"))));
        YamlNode entry = project.Documents[0].RootNode["entry_points"][entryPoint];
        Dictionary<string, string> files = ((YamlMappingNode)entry["parameters"]).Children.Keys.ToDictionary(
            name => $"{{{name}}}",
            name => scratch[name.ToString()]
        );
        string[] words = entry["command"].ToString().Split(' ');
        Assert.Equal("fudan-ccdc", words[0]);
        return Tool.RunArguments([.. words.Skip(1).Select(word => files.GetValueOrDefault(word, word))]);
    }
}
