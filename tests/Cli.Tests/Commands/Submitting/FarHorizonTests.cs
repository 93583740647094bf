using System.Text.Json.Nodes;
using static FudanCcdc.Cli.Tests.Commands.Submitting.MadeUpHub;

namespace FudanCcdc.Cli.Tests.Commands.Submitting;

public sealed class FarHorizonTests : IDisposable
{
    private readonly MadeUpHub hub = new();

    public void Dispose() => hub.Dispose();

    [Fact]
    public void WeeksAreSentForHalfAYear()
    {
        JsonObject task = Task(Round, Target("inc hosp"));
        task["task_ids"]!["horizon"] = Optional(Enumerable.Range(0, 30));
        task["task_ids"]!["target_end_date"] = Optional(
            Enumerable.Range(0, 30).Select(week => Iso(Round.AddDays(7 * week)))
        );
        hub.Configure(Block(Round, task));
        Assert.Equal(
            Enumerable.Range(0, 27).Select(week => $"{week}"),
            hub.Submit().Select(row => row["horizon"]).Distinct()
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void MonthsAreSentUnderTheHubsOwnDates(bool byLastDay)
    {
        var round = new DateOnly(2025, 1, 10);
        JsonObject task = Task(round, Target("inc hosp", step: "month"));
        task["task_ids"]!["horizon"] = Optional(0, 1, 5);
        task["task_ids"]!["target_end_date"] = Optional(Enumerable.Range(-3, 12).Select(Date));
        hub.Configure(Block(round, task));
        IEnumerable<string> rows = Enumerable
            .Range(-72, 72)
            .SelectMany(month => Places.Select(place => $"{Date(month)},{place},{Cases(month)}"));
        hub.Write("target-data/admissions.csv", string.Join('\n', rows.Prepend("date,location,value")));

        Dictionary<string, string>[] medians = Array.FindAll(hub.Submit("--round", Iso(round)), row =>
            row["output_type_id"] == "0.5"
        );
        Assert.Equal(2 * 3, medians.Length);
        Assert.All(medians, row =>
        {
            int month = (int)Tool.Number(row["horizon"]);
            Assert.Equal(Date(month), row["target_end_date"]);
            Assert.Equal(1, Tool.Number(row["value"]) / Cases(month), 0.15);
        });
        Tool.Succeeds($"validate {hub.Folder} {hub.Submitted}");

        string Date(int month) =>
            Iso(
                byLastDay
                    ? new DateOnly(2025, 2, 1).AddMonths(month).AddDays(-1)
                    : new DateOnly(2025, 1, 1).AddMonths(month)
            );

        static double Cases(int month) => Math.Round(500 * Math.Exp(Math.Sin(month * Math.PI / 6)));
    }
}
