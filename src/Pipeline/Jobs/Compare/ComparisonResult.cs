using FudanCcdc.Mechanistic.Nonlocal;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Fits;
using FudanCcdc.Pipeline.Jobs;
using FudanCcdc.Pipeline.Reports;
using FudanCcdc.Pipeline.Tables;
using Microsoft.Data.Analysis;

namespace FudanCcdc.Pipeline;

/// <summary>What the <c>compare</c> job found.</summary>
public sealed class ComparisonResult
{
    private readonly JsonObject record;
    private readonly Checkpoints? checkpoints;
    private readonly ScoreResult scored;

    internal ComparisonResult(Comparison comparison, JsonObject record, Checkpoints? checkpoints)
    {
        Comparison = comparison;
        this.record = record;
        this.checkpoints = checkpoints;
        scored = new ScoreResult(comparison.Scores);
    }

    /// <summary>The rows and columns of scores.csv.</summary>
    public DataFrame Scores => scored.Scores;

    /// <summary>Which model did best, whether that could be chance, and any caveat.</summary>
    public string Verdict => string.Join(' ', [.. Comparison.Plan.Caveats, ComparisonReport.Verdict(Comparison)]);

    /// <summary>The origins that no model is scored on, because their data were stale, missing or too few.</summary>
    public IReadOnlyList<DateOnly> SkippedOrigins => [.. Comparison.Omissions.Origins.Select(gap => gap.Origin)];

    internal Comparison Comparison { get; }

    /// <inheritdoc cref="ScoreResult.RelativeLogWis"/>
    public double RelativeLogWis(string model) => scored.RelativeLogWis(model);

    /// <summary>One model's forecasts from every origin, with the columns of forecast.csv.</summary>
    /// <param name="model">The model's name. That of a file is its name without the extension.</param>
    /// <exception cref="InputException">No such model was run.</exception>
    public DataFrame Quantiles(string model)
    {
        ModelForecasts found = Comparison.Models.FirstOrDefault(candidate => candidate.Name == model)
            ?? throw new InputException($"no model called '{model}' was run. Use a name from the scores.");
        return ForecastTable.Frame(found.Forecasts);
    }

    /// <summary>Writes forecasts/, scores.csv, run.json and report.html.</summary>
    /// <param name="folder">It is made if need be.</param>
    public void Save(string folder)
    {
        using var output = new OutputFolder(folder);
        foreach (ModelForecasts model in Comparison.Models)
        {
            output.Write($"{OutputFolder.ComparedName}/{model.Name}.csv", writer =>
                ForecastTable.Write(writer, model.Forecasts)
            );
        }

        output.Write("scores.csv", writer => ScoreColumns.Write(writer, Comparison.Scores));
        output.Write("report.html", ComparisonReport.Build(Comparison, FitToShow()).ToString());
        output.Commit(RunRecord.WithOmissions(record, Comparison.Omissions));
        checkpoints?.Clear();
    }

    private RecentFit? FitToShow()
    {
        DateOnly last = Comparison.Plan.Origins.Except(SkippedOrigins).Last();
        return Comparison.Outcomes is [CaseFeed only]
            ? RecentFit.Of(History.KnownOn(only, last), new NonlocalFitOptions())
            : null;
    }
}
