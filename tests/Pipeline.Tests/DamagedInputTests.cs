using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using CsCheck;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Jobs;
using FudanCcdc.Pipeline.Models;
using FudanCcdc.Pipeline.Sealed;
using Spec = FudanCcdc.Pipeline.Scenarios.Spec;

namespace FudanCcdc.Pipeline.Tests;

/// <summary>However an input is damaged, the end is a result or an <see cref="InputException"/>.</summary>
public class DamagedInputTests
{
    private static readonly string[] Scraps =
    [
        "",
        ",",
        ";",
        "\t",
        "\n",
        "\"",
        "-",
        "0",
        "9",
        "1e99",
        "-1",
        "NA",
        "null",
        "[]",
        "{}",
        "é",
        "2021-01-01",
        "9999",
        "date",
        "/",
        ".",
        "\0",
        "W",
        "\\ud800",
    ];
    private static readonly byte[] StoredModel = File.ReadAllBytes(StoredFormatTests.Fixture("format-1.model"));
    private static readonly string StoredHeader = Encoding.UTF8.GetString(
        StoredModel,
        16,
        BitConverter.ToInt32(StoredModel, 12)
    );

    [Theory]
    [InlineData(
        "location,sex,date,as_of,new_cases\nA,F,2021-01-01,2021-01-05,4\nA,F,2021-01-02,2021-01-05,1\nB,M,2021-01-01,2021-01-05,7\nB,M,2021-01-03,2021-01-06,-2\n"
    )]
    [InlineData("Title\nstate,county,1/22/20,1/23/20,1/24/20\nA,,1,2,3\nA,B,0,1,\nC,D,\"1,000\",2000,3000\n")]
    [InlineData("year;week;Cases_A;Cases_B;Deaths_A\n2014;52;9;1;0\n2014;53;4;2;0\n2015;1;2;1;1\n")]
    public void Tables(string table) =>
        Damage(table)
            .ForAll(1500, text =>
                Cleanly(() =>
                    Assert.All(
                        Make.Read(text)
                            .Feeds.SelectMany(feed => History.KnownOn(feed, DateOnly.MaxValue).Series.Cumulative()),
                        total => Assert.True(double.IsFinite(total))
                    )
                )
            );

    [Theory]
    [InlineData(
        """{"model":"chains","until":"2020-04-01","kernels":{"f2":{"mean":5,"sd":2},"f3":[0.5,0.5]},"chains":[{"start":"2020-02-13","beta":0.9,"ell":2,"changes":[{"date":"2020-03-01","ell":1}]}]}"""
    )]
    [InlineData(
        """{"model":"nonlocal","start":"2020-02-13","until":"2020-04-01","initial":{"hidden":50,"earlier_infections":[1]},"beta":0.5,"gamma":0.9,"delta":0.01,"ell":[0.8,0.9]}"""
    )]
    [InlineData(
        """{"model":"import","start":"2020-02-13","until":"2020-04-01","source":{"beta":0.4,"ell":0.5},"destination":{"beta":0.3,"ell":0.4},"theta":0.01,"tau1":7,"steps_per_day":2}"""
    )]
    public void Specs(string spec) =>
        Damage(spec)
            .ForAll(1500, text =>
                Cleanly(() =>
                    Assert.All(
                        SimulateJob
                            .Run(Spec.Parse(text, "spec"), new SimulateOptions(), Pipeline.Support.RunLog.Silent)
                            .Result.Cumulative,
                        total => Assert.True(double.IsFinite(total))
                    )
                )
            );

    [Fact]
    public void ModelFilesWithAValidChecksum()
    {
        CaseTable data = Make.Table(Synthetic.Waves(20, 50, 1));
        Damage(StoredHeader)
            .ForAll(600, text => Cleanly(() =>
                {
                    var model = new ReadyModel("damaged", ReadWithHeader(text));
                    Assert.All(Make.Forecast(model, data, 20, TargetPeriod.Weekly).Values(), value =>
                        Assert.True(double.IsFinite(value))
                    );
                }));
    }

    [Theory]
    [InlineData("incubation")]
    [InlineData("members")]
    [InlineData("hidden")]
    [InlineData("dense")]
    public void AModelThatLacksASettingIsRefused(string setting)
    {
        JsonNode header = JsonNode.Parse(StoredHeader)!;
        Assert.True(header["description"]!["settings"]!.AsObject().Remove(setting));
        Assert.Contains(
            "its settings cannot be read",
            Assert.Throws<InputException>(() => ReadWithHeader(header.ToJsonString())).Message,
            StringComparison.Ordinal
        );
    }

    private static DailyForecaster ReadWithHeader(string json)
    {
        byte[] header = Encoding.UTF8.GetBytes(json);
        byte[] body =
        [
            .. StoredModel[..12],
            .. BitConverter.GetBytes(header.Length),
            .. header,
            .. StoredModel[(16 + Encoding.UTF8.GetByteCount(StoredHeader))..^32],
        ];
        return (DailyForecaster)ModelFile.Read([.. body, .. SHA256.HashData(body)], "model");
    }

    private static Gen<string> Damage(string text) =>
        Gen.Select(Gen.Int[0, text.Length], Gen.Int[0, 6], Gen.Int[0, Scraps.Length - 1])
            .Array[1, 3]
            .Select(edits =>
                edits.Aggregate(text, (damaged, edit) =>
                    damaged[..Math.Min(edit.Item1, damaged.Length)]
                    + Scraps[edit.Item3]
                    + damaged[Math.Min(edit.Item1 + edit.Item2, damaged.Length)..]
                )
            );

    private static void Cleanly(Action use)
    {
        Exception? error = Record.Exception(use);
        Assert.True(error is null or InputException, error?.ToString());
    }
}
