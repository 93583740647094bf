using System.CommandLine;
using System.Globalization;
using FudanCcdc.Cli.Options;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Support;
using FudanCcdc.Pipeline.Tables;

namespace FudanCcdc.Cli.Commands;

internal sealed class ScoreCommand : Job
{
    private readonly Argument<string[]> files;
    private readonly Option<string?> truth;
    private readonly Option<string?> relativeTo;
    private readonly Option<string?> origins;
    private readonly Option<string?> horizons;
    private readonly Option<string[]> targets;
    private readonly Option<string?> output;
    private readonly InputFlags input;
    private readonly StructureFlags structure;

    public ScoreCommand()
        : base(
            "score",
            "Score and rank anyone's forecasts, or a whole hub's, as CSV.",
            "ours.csv ensemble.csv.gz --truth cases.csv --relative-to ensemble"
        )
    {
        files = this.Positional<string[]>(
            "FORECASTS",
            "A hub, models' or runs' folders, or files: .csv, .csv.gz or .parquet. NAME=PATH names one."
        );
        truth = this.Text(
            "--truth",
            "FILE",
            "What happened. The input flags apply to it. Default: the hub's own data."
        );
        relativeTo = this.Text(
            "--relative-to",
            "NAME|FILE",
            "The model that ratios are taken to. Default: the last, or a hub's baseline."
        );
        origins = this.Text("--origins", "A[..B]", "Score only these reference dates.");
        horizons = this.Text("--horizons", "A[..B]", "Score only these horizons.");
        targets = this.Texts("--target-name", "NAME", "Score only this target.");
        output = this.Text("--out", "DIR", "Also write scores.csv and leaderboard.html here.");
        input = new InputFlags(this);
        structure = new StructureFlags(this);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        (DateOnly first, DateOnly last) = parsed.GetValue(origins) is string range
            ? Flags.ToRange(origins.Name, range)
            : (DateOnly.MinValue, DateOnly.MaxValue);
        int[]? steps = parsed.GetValue(horizons) is string text ? ToSteps(text) : null;
        string? folder = parsed.GetValue(output) is string path ? OutputFolder.Check(path) : null;
        var options = new ScoreOptions
        {
            RelativeTo = parsed.GetValue(relativeTo),
            FirstOrigin = first,
            LastOrigin = last,
            FirstHorizon = steps?[0],
            LastHorizon = steps?[^1],
            Targets = parsed.GetValue(targets) ?? [],
            Reading = structure.AddTo(input.Read(parsed), parsed),
        };
        ForecastInput[] forecasts = [.. parsed.GetRequiredValue(files)];
        ScoreResult result = parsed.GetValue(truth) is string outcomes
            ? CaseForecasts.Score(forecasts, outcomes, options, terminal)
            : CaseForecasts.ScoreHub(forecasts, options, terminal);
        if (folder is not null)
        {
            result.Save(folder);
            terminal.Note($"Wrote scores.csv and leaderboard.html in {folder}.");
        }

        ScoreColumns.Write(terminal.Output, result.Table);
        return ExitCode.Done;
    }

    private int[] ToSteps(string text)
    {
        string[] ends = text.Split("..");
        bool isRange =
            ends.Length <= 2
            && int.TryParse(ends[0], CultureInfo.InvariantCulture, out int first)
            && int.TryParse(ends[^1], CultureInfo.InvariantCulture, out int last)
            && first <= last;
        return isRange
            ? Array.ConvertAll(ends, end => int.Parse(end, CultureInfo.InvariantCulture))
            : throw Flags.Refusal(horizons.Name, text, "a whole number, or two in order such as 0..3");
    }
}
