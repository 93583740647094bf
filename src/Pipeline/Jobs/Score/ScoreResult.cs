using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Reports;
using FudanCcdc.Pipeline.Tables;
using Microsoft.Data.Analysis;

namespace FudanCcdc.Pipeline;

/// <summary>Several models' scores against what happened.</summary>
public sealed class ScoreResult
{
    internal ScoreResult(ScoreTable table, IReadOnlyList<string>? warnings = null)
    {
        Table = table;
        Warnings = warnings ?? [];
    }

    /// <summary>Which forecasts were left out or changed, and why.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The rows and columns of scores.csv.</summary>
    public DataFrame Scores => field ??= ScoreColumns.Of(Table).Frame(Table.Rows);

    internal ScoreTable Table { get; }

    /// <summary>A model's weighted interval score on log counts, over the baseline's. Under 1 is better.</summary>
    /// <param name="model">The model's name. That of a file is its name without the extension.</param>
    /// <exception cref="InputException">No such model was scored.</exception>
    public double RelativeLogWis(string model) => Table.Headline(model).RelativeLogWis.Value;

    /// <summary>Writes scores.csv and leaderboard.html.</summary>
    /// <param name="folder">It is made if need be.</param>
    public void Save(string folder)
    {
        using var output = new OutputFolder(folder);
        output.Write("scores.csv", writer => ScoreColumns.Write(writer, Table));
        output.Write("leaderboard.html", LeaderboardReport.Build(Table, Warnings).ToString());
        output.Commit();
    }
}
