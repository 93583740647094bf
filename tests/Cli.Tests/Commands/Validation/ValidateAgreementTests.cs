using System.Diagnostics;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Data.Reading;

namespace FudanCcdc.Cli.Tests.Commands.Validation;

/// <summary>Against check_submission.py, which shares no code with the product.</summary>
public class ValidateAgreementTests
{
    [SharedFact]
    public void EveryRealFileGetsTheSameVerdict()
    {
        string[] hubs = Directory.GetDirectories(Paths.Shared("hubs"));
        Assert.NotEmpty(hubs);
        foreach (string hub in hubs)
        {
            foreach (
                string file in Directory.GetFiles(Path.Combine(hub, "model-output"), "*", SearchOption.AllDirectories)
            )
            {
                // The script reads no parquet, but the hub accepted those files.
                bool isValid = Path.GetExtension(file) == ".parquet" || Script(hub, file) == "valid";
                IReadOnlyList<SubmissionProblem> problems = CaseForecasts.Validate(hub, file);
                Assert.True(isValid == (problems.Count == 0), $"{file}: {string.Join(' ', problems.Take(1))}");
            }
        }
    }

    [SharedFact]
    public void DamagedCopiesOfARealFileBreakTheSameRule()
    {
        // This checkout has no validations.yml, so its dates are not checked.

        string hub = Paths.Shared("hubs/flusight");
        TextRows real = TextRows.Read(
            $"{hub}/model-output/UGuelph-CompositeCurve/2025-01-18-UGuelph-CompositeCurve.csv"
        );
        Compare(
            hub,
            () => [.. real.Rows.Select(row => real.Header.Zip(row).ToDictionary())],
            [.. Damage.General.Where(damage => damage.Rule != "horizon_timediff"), Damage.ShortPath]
        );
    }

    [SharedFact]
    public void DamagedCopiesOfTheToyFileBreakTheSameRule()
    {
        using var hub = new ToyHub();
        Assert.Equal("valid", Script(hub.Folder, hub.Write(ToyHub.Name, ToyHub.Rows())));
        Compare(hub.Folder, ToyHub.Rows, Damage.OfToyHub);
    }

    private static void Compare(string hub, Func<List<Dictionary<string, string>>> validRows, Damage[] damages)
    {
        using var copies = new ToyHub();
        Assert.All(damages, damage =>
        {
            List<Dictionary<string, string>> rows = validRows();
            damage.Apply(rows);
            string file = copies.Write(damage.Name, rows);
            Assert.StartsWith($"{damage.TheirRule}:", Script(hub, file));
            Assert.Equal(damage.Rule, CaseForecasts.Validate(hub, file)[0].Rule);
        });
    }

    private static string Script(string hub, string file)
    {
        var start = new ProcessStartInfo("python3", [Paths.Shared("tools/check_submission.py"), hub, file])
        {
            RedirectStandardOutput = true,
        };
        using Process python = Process.Start(start)!;
        string verdict = python.StandardOutput.ReadToEnd().Trim();
        python.WaitForExit();
        return verdict;
    }
}
