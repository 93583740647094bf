using System.CommandLine;
using System.CommandLine.Parsing;
using FudanCcdc.Cli.Commands;
using FudanCcdc.Cli.Options;
using FudanCcdc.Mechanistic;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Reports;
using FudanCcdc.Pipeline.Support;

namespace FudanCcdc.Cli;

/// <summary>Parses a command line, runs it, and turns any failure into one line and an exit code.</summary>
internal static class App
{
    private const string Quiet = "--quiet";

    /// <summary>Every command and flag. The Python and R packages' functions are written from it.</summary>
    public static Command Commands()
    {
        var quiet = new Option<bool>(Quiet, "-q")
        {
            Description = "Show only results, warnings and errors.",
            Recursive = true,
        };
        return new Command("fudan-ccdc", "Epidemic case forecasts from a mechanistic fit and an LSTM.")
        {
            new DataCommand(),
            new ArchiveCommand(),
            new FitCommand(),
            new SimulateCommand(),
            new TrainCommand(),
            new ForecastCommand(),
            new AlertsCommand(),
            new SubmitCommand(),
            new CompareCommand(),
            new ValidateCommand(),
            new ScoreCommand(),
            new MergeCommand(),
            new ChapCommand(),
            new System.CommandLine.Help.HelpOption(),
            new VersionOption(),
            quiet,
        };
    }

    public static int Run(string[] arguments, TextWriter output, TextWriter errors, bool interactive = false)
    {
        Command root = Commands();
        ParseResult parsed = root.Parse(
            arguments.Length == 0 ? ["--help"] : arguments,
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        var terminal = new Terminal(
            output,
            errors,
            interactive,
            parsed.GetResult(Quiet) is OptionResult { Implicit: false }
        );
        try
        {
            if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
            {
                Command given = parsed.CommandResult.Command;
                string parent = given.Parents.OfType<ChapCommand>().Any() ? "chap " : "";
                string command = given == root ? "" : $"{parent}{given.Name} ";
                throw new InputException($"{parsed.Errors[^1].Message} See `fudan-ccdc {command}--help`.");
            }

            if (FasterTwin.IsOutOfReach)
            {
                terminal.Note("This processor has no AVX2, so a slower build runs, whose last digits may differ.");
            }

            if (IncubationFlags.WithoutPreset(parsed) is string warning)
            {
                terminal.Warn(warning);
            }

            // A path may follow a flag or a name after a =. The one that --out gives is meant to be replaced.
            string[] words = [.. arguments.SelectMany(word => word.Split('=', 2).Append(word).Distinct())];
            string? folder = words.SkipWhile(word => word != "--out").ElementAtOrDefault(1);
            OutputFolder.Arguments.Value = [.. words.Where(word => word != folder)];
            EarlierRun? earlier = string.IsNullOrEmpty(folder) ? null : EarlierRun.In(folder);
            int code =
                parsed.Action == parsed.CommandResult.Command.Action && parsed.CommandResult.Command is Job job
                    ? job.Run(parsed, terminal)
                    : parsed.Invoke(new InvocationConfiguration { Output = output, Error = errors });
            output.Flush();
            if (PlotArea.Complaint is string complaint)
            {
                terminal.Warn(complaint);
            }

            WarnOfOthersFiles(earlier, parsed.CommandResult.Command.Name, terminal);
            return code;
        }
        catch (Exception error)
        {
            bool badInput = error is InputException or ModelException;
            bool expected =
                badInput || error is IOException or UnauthorizedAccessException or PlatformNotSupportedException;
            Exception cause = error.GetBaseException();
            string cure = error is InputException { Cure: (string file, var flags) }
                ? " " + CuredCommand.Of(arguments, file, flags)
                : "";
            terminal.Fail(
                expected
                    ? error.Message + cure
                    : $"unexpected {cause.GetType().Name}: {cause.Message} Please report this as a bug."
            );
            return badInput ? ExitCode.BadInput : ExitCode.Failed;
        }
    }

    /// <summary>Another command's results may be wanted still, so they are not removed as the same command's are.</summary>
    private static void WarnOfOthersFiles(EarlierRun? earlier, string command, Terminal terminal)
    {
        bool isOfOther =
            earlier?.Command is string other && other != command && (other, command) != ("compare", "merge");
        if (isOfOther && earlier!.UnchangedFiles(except: []) is [_, ..] files)
        {
            string names = LocationNames.Some([.. files.Select(file => Path.GetRelativePath(earlier.Folder, file))]);
            terminal.Warn(
                $"{earlier.Folder} still holds {names}, from an earlier {earlier.Command}. Give each command its own --out."
            );
        }
    }
}
