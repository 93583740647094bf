using System.Text;
using FudanCcdc.Pipeline.Tests.Data.Reading;
using Parquet;
using Parquet.Schema;

namespace FudanCcdc.Cli.Tests;

/// <summary>What only the standalone program can get wrong. The other tests run against it too.</summary>
public sealed class StandaloneTests : IDisposable
{
    private static readonly string Flu = Paths.InRepository("examples/synthetic-flu.csv");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [StandaloneFact]
    public void ItsFolderIsUnder90Megabytes()
    {
        FileInfo[] files = new FileInfo(Standalone.Program!).Directory!.GetFiles("*", SearchOption.AllDirectories);
        Assert.InRange(files.Sum(file => file.Length), 1, 90_000_000);
    }

    [StandaloneFact]
    public void ItsResultsAreTheToolsToRounding()
    {
        string hub = Paths.InRepository("examples/toy-hub");
        string imports = Paths.InRepository("examples/synthetic-two-areas.csv");
        (FormattableString Command, string Table, string Column)[] jobs =
        [
            ($"forecast {Flu} --reference-date 2024-12-04 --horizon 26", "forecast.csv", "value"),
            ($"forecast {Paths.Sars} --reference-date 2003-04-10", "forecast.csv", "value"),
            (
                $"compare {Flu} --origins 2024-11-06..2024-11-27 --models pretrained,nonlocal,chains",
                "scores.csv",
                "wis"
            ),
            (
                $"submit {hub} --model-id My-hybrid --round 2024-12-21",
                "model-output/My-hybrid/2024-12-21-My-hybrid.csv",
                "value"
            ),
            ($"score {hub}", "scores.csv", "wis"),
            ($"fit {Paths.Sars} --model chains", "fit.csv", "fitted"),
            (
                $"fit {imports} --model import --source source --location destination --method mcmc --draws 200",
                "fit.csv",
                "fitted"
            ),
        ];
        foreach ((int index, (FormattableString command, string table, string column)) in jobs.Index())
        {
            double[] ours = Values($"standalone-{index}", arguments => Standalone.Run(arguments));
            double[] tools = Values($"tool-{index}", Tool.InThisProcess);
            Assert.NotEmpty(tools);
            Assert.Equal(tools.Length, ours.Length);

            // A count that is rounded may tip over to the next.
            Assert.All(ours.Zip(tools), pair => Assert.Equal(pair.Second, pair.First, 1 + (1e-4 * pair.Second)));

            double[] Values(string folder, Func<string[], Tool> run)
            {
                Tool result = run([.. Tool.Split(command), "--out", scratch[folder]]);
                Assert.True(result.Code == 0, result.Errors);
                return
                [
                    .. Tool.RowsOf(scratch[$"{folder}/{table}"])
                        .Where(row => row[column] != "")
                        .Select(row => Tool.Number(row[column])),
                ];
            }
        }
    }

    [StandaloneFact]
    public void ACommandThatTrainsSaysWhatToInstallAndWritesNothing()
    {
        FormattableString[] commands =
        [
            $"train {Flu}",
            $"forecast {Flu} --model hybrid",
            $"compare {Paths.Sars} --origins 2003-04-10",
            $"submit {Paths.InRepository("examples/toy-hub")} --model-id My-hybrid --model counts",
        ];
        foreach (FormattableString command in commands)
        {
            Tool run = Standalone.Run([.. Tool.Split(command), "--quiet", "--out", scratch["out"]]);
            Assert.Equal(1, run.Code);
            Assert.Contains(Standalone.Refusal, Assert.Single(run.Errors.TrimEnd().Split('\n')));
            Assert.False(Path.Exists(scratch["out"]));
        }
    }

    [Fact]
    public async Task EveryContainerGivesTheSameCounts()
    {
        string[][] rows =
        [
            ["date", "location", "new_cases"],
            .. Enumerable
                .Range(0, 20)
                .Select(day => new[] { $"{Synthetic.Start.AddDays(day):O}", "Zürich", $"{day % 7}" }),
        ];
        string text = string.Concat(rows.Select(row => string.Join(',', row) + "\n"));
        string expected = Tool.Succeeds($"data {scratch.Write("plain.csv", text)}").Output;
        string[] files =
        [
            scratch.Write("cases.xlsx", Containers.Workbook(rows, date1904: "0")),
            scratch.Write("cases.zip", Containers.Zip(("cases.csv", text))),
            scratch.Write("latin.csv", Encoding.Latin1.GetBytes(text)),
            scratch.Write("snappy.parquet", await ParquetOfEveryType(CompressionMethod.Snappy)),
            scratch.Write("zstd.parquet", await ParquetOfEveryType(CompressionMethod.Zstd)),
            scratch.Write("brotli.parquet", await ParquetOfEveryType(CompressionMethod.Brotli)),
        ];
        Assert.All(files, file =>
            Assert.Equal(expected, Tool.Succeeds($"data {file} --date-column date --count-column new_cases").Output)
        );
    }

    /// <summary>The same twenty days, beside a constant column of each other type.</summary>
    private static async Task<byte[]> ParquetOfEveryType(CompressionMethod compression)
    {
        int[] days = [.. Enumerable.Range(0, 20)];
        var place = new DataField<string>("location");
        (DataField Field, Func<ParquetRowGroupWriter, Task> Write)[] columns =
        [
            Column("date", day => Synthetic.Start.AddDays(day)),
            (place, group => group.WriteAsync(place, Array.ConvertAll(days, _ => "Zürich"))),
            Column("new_cases", day => (long)(day % 7)),
            Column("a", _ => true),
            Column("b", _ => (byte)1),
            Column("c", _ => (sbyte)1),
            Column("d", _ => (short)1),
            Column("e", _ => (ushort)1),
            Column("f", _ => 1u),
            Column("g", _ => 1ul),
            Column("h", _ => 1.5f),
            Column("i", _ => 1.5),
            Column("j", _ => 1.5m),
            Column("k", _ => DateTime.UnixEpoch),
            Column("l", _ => Guid.Empty),
        ];
        using var bytes = new MemoryStream();
        var schema = new ParquetSchema(columns.Select(column => column.Field));
        var options = new ParquetOptions { CompressionMethod = compression };
        await using (ParquetWriter writer = await ParquetWriter.CreateAsync(schema, bytes, options))
        {
            using ParquetRowGroupWriter group = writer.CreateRowGroup();
            foreach ((_, Func<ParquetRowGroupWriter, Task> write) in columns)
            {
                await write(group);
            }
        }

        return bytes.ToArray();

        (DataField, Func<ParquetRowGroupWriter, Task>) Column<T>(string name, Func<int, T> value)
            where T : struct
        {
            var field = new DataField<T?>(name);
            T?[] values = Array.ConvertAll(days, day => (T?)value(day));
            return (field, group => group.WriteAsync<T>(field, new ReadOnlyMemory<T?>(values)));
        }
    }
}
