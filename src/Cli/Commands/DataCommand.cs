using System.CommandLine;
using FudanCcdc.Cli.Options;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Jobs;

namespace FudanCcdc.Cli.Commands;

internal sealed class DataCommand : Job
{
    private readonly Argument<string> file;
    private readonly Option<bool> repaired;
    private readonly Option<string?> saveReading;
    private readonly InputFlags input;
    private readonly StructureFlags structure;

    public DataCommand()
        : base("data", "Show how a file is read, as CSV.", "cases.csv --location Iran")
    {
        file = this.Positional<string>("FILE", InputFlags.FileHelp);
        repaired = this.Switch("--repaired", "Show the counts after gaps, corrections and backlogs are spread.");
        saveReading = this.Text("--save-reading", "FILE", "Write how it was read, as JSON, for --reading.");
        input = new InputFlags(this);
        structure = new StructureFlags(this);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        if (
            parsed.GetValue(saveReading) is string target
            && Path.GetFullPath(target) == Path.GetFullPath(parsed.GetRequiredValue(file))
        )
        {
            throw new InputException($"--save-reading {target} would replace the table itself. Give another name.");
        }

        CaseData data = CaseForecasts.Load(
            parsed.GetRequiredValue(file),
            structure.AddTo(input.Read(parsed), parsed),
            terminal
        );
        if (parsed.GetValue(saveReading) is string path)
        {
            data.Reading.Save(path);
        }

        DataJob.Show(data, parsed.GetValue(repaired), terminal.Output, terminal.Log);
        return ExitCode.Done;
    }
}
