using System.CommandLine;
using FudanCcdc.Cli.Options;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Hubs;
using FudanCcdc.Pipeline.Jobs;

namespace FudanCcdc.Cli.Commands;

internal sealed class ValidateCommand : Job
{
    /// <summary>A screenful. One mistake often repeats in thousands of rows.</summary>
    private const int MostProblems = 20;

    private readonly Argument<string> hubFolder;
    private readonly Argument<string[]> files;

    public ValidateCommand()
        : base(
            "validate",
            "Check submissions against a forecast hub's rules, offline.",
            "hub hub/model-output/Fudan-hybrid/2025-01-18-Fudan-hybrid.csv"
        )
    {
        hubFolder = this.Positional<string>("HUB_DIR", "The hub's checkout, which holds hub-config/tasks.json.");
        files = this.Positional<string[]>("FILE", "CSV or parquet files, each in model-output/TEAM-MODEL/.");
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        var hub = HubConfig.Open(parsed.GetRequiredValue(hubFolder));
        bool allValid = true;
        foreach (string file in parsed.GetRequiredValue(files))
        {
            IReadOnlyList<SubmissionProblem> problems = ValidateJob.Run(hub, file, terminal.Log);
            Show(file, problems, terminal);
            allValid &= problems.Count == 0;
        }

        return allValid ? ExitCode.Done : ExitCode.BadInput;
    }

    private static void Show(string file, IReadOnlyList<SubmissionProblem> problems, Terminal terminal)
    {
        terminal.Print(problems.Count == 0 ? $"{file}: valid" : $"{file}: {problems.Count.Of("problem")}");
        foreach (SubmissionProblem problem in problems.Take(MostProblems))
        {
            terminal.Print($"  {problem}");
        }

        if (problems.Count > MostProblems)
        {
            terminal.Print($"  … and {problems.Count - MostProblems} more");
        }
    }
}
