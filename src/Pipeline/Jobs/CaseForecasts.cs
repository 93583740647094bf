using FudanCcdc.Pipeline.Hubs;
using FudanCcdc.Pipeline.Jobs;
using Microsoft.Data.Analysis;

namespace FudanCcdc.Pipeline;

/// <summary>
/// The jobs of the command line, from C#. Each throws <see cref="InputException"/> for a table or a setting that it
/// cannot use, with a message that names the way out.
/// </summary>
public static class CaseForecasts
{
    /// <summary>Reads a table of counts as the <c>data</c> command does, and keeps its vintages.</summary>
    /// <param name="cases">A path, a URL or a <see cref="DataFrame"/>.</param>
    /// <param name="options">What to take from it; all of it if null.</param>
    /// <param name="progress">Receives steps, notes and warnings.</param>
    /// <param name="cancellation">Stops the job at its next step.</param>
    public static CaseData Load(
        CaseInput cases,
        ReadOptions? options = null,
        IProgress<JobProgress>? progress = null,
        CancellationToken cancellation = default
    ) => new(cases.Read(options ?? new ReadOptions(), new RunLog(progress, cancellation)));

    /// <summary>Reads a table of counts as last revised: the <see cref="CaseData.Latest"/> of a load.</summary>
    /// <param name="source">A path or a URL.</param>
    /// <param name="options">What to take from it; all of it if null.</param>
    public static DataFrame Read(string source, ReadOptions? options = null) => Load(source, options).Latest;

    /// <summary>Adds one release to a table of vintages, as the <c>archive</c> command does.</summary>
    /// <param name="release">A path, a URL or a <see cref="DataFrame"/>.</param>
    /// <param name="path">The CSV file of vintages. It is made if need be.</param>
    /// <param name="options">Settings; the defaults if null.</param>
    /// <param name="progress">Receives notes and warnings.</param>
    /// <param name="cancellation">Stops the job before it reads the release.</param>
    /// <returns>How many values the release adds, revises or withdraws.</returns>
    public static int Archive(
        CaseInput release,
        string path,
        ArchiveOptions? options = null,
        IProgress<JobProgress>? progress = null,
        CancellationToken cancellation = default
    ) => ArchiveJob.Run(release, path, options ?? new ArchiveOptions(), new RunLog(progress, cancellation));

    /// <summary>Trains a network, as the <c>train</c> command does. It needs the TorchSharp-cpu package.</summary>
    /// <param name="tables">One table of counts or several.</param>
    /// <param name="options">Settings; the defaults if null.</param>
    /// <param name="progress">Receives steps, notes and warnings.</param>
    /// <param name="cancellation">Stops the job at its next step.</param>
    public static TrainingResult Train(
        IReadOnlyList<CaseInput> tables,
        TrainOptions? options = null,
        IProgress<JobProgress>? progress = null,
        CancellationToken cancellation = default
    ) => TrainJob.Run(tables, options ?? new TrainOptions(), new RunLog(progress, cancellation));

    /// <summary>Forecasts every location of a table, as the <c>forecast</c> command does.</summary>
    /// <param name="cases">A path, a URL or a <see cref="DataFrame"/>.</param>
    /// <param name="options">Settings; the defaults if null.</param>
    /// <param name="progress">Receives steps, notes and warnings.</param>
    /// <param name="cancellation">Stops the job at its next step.</param>
    public static ForecastResult Forecast(
        CaseInput cases,
        ForecastOptions? options = null,
        IProgress<JobProgress>? progress = null,
        CancellationToken cancellation = default
    ) => ForecastJob.Run(cases, options ?? new ForecastOptions(), new RunLog(progress, cancellation));

    /// <summary>Finds the recent counts that are unusually high, as the <c>alerts</c> command does.</summary>
    /// <param name="cases">A path, a URL or a <see cref="DataFrame"/>.</param>
    /// <param name="options">Settings; the defaults if null.</param>
    /// <param name="progress">Receives steps, notes and warnings.</param>
    /// <param name="cancellation">Stops the job at its next step.</param>
    public static AlertResult Alerts(
        CaseInput cases,
        AlertOptions? options = null,
        IProgress<JobProgress>? progress = null,
        CancellationToken cancellation = default
    ) => AlertJob.Run(cases, options ?? new AlertOptions(), new RunLog(progress, cancellation));

    /// <summary>Forecasts every location of a <see cref="DataFrame"/>.</summary>
    /// <param name="cases">Counts, in any layout that the command line reads.</param>
    /// <param name="options">Settings; the defaults if null.</param>
    public static ForecastResult Forecast(DataFrame cases, ForecastOptions? options = null) =>
        Forecast((CaseInput)cases, options);

    /// <summary>Backtests models from past dates and scores them, as the <c>compare</c> command does.</summary>
    /// <param name="cases">A path, a URL or a <see cref="DataFrame"/>.</param>
    /// <param name="options">The origins, the models and the rest.</param>
    /// <param name="progress">Receives steps, notes and warnings.</param>
    /// <param name="cancellation">Stops the job at its next step.</param>
    public static ComparisonResult Compare(
        CaseInput cases,
        CompareOptions options,
        IProgress<JobProgress>? progress = null,
        CancellationToken cancellation = default
    ) => new ComparisonJob(cases, options, new RunLog(progress, cancellation)).Run();

    /// <summary>Scores anyone's quantile forecasts, as the <c>score</c> command does.</summary>
    /// <param name="forecasts">One table for each model.</param>
    /// <param name="truth">What happened.</param>
    /// <param name="options">Settings; the defaults if null.</param>
    /// <param name="progress">Receives steps, notes and warnings.</param>
    /// <param name="cancellation">Stops the job at its next step.</param>
    public static ScoreResult Score(
        IReadOnlyList<ForecastInput> forecasts,
        CaseInput truth,
        ScoreOptions? options = null,
        IProgress<JobProgress>? progress = null,
        CancellationToken cancellation = default
    ) => ScoreJob.Run(forecasts, truth, options ?? new ScoreOptions(), new RunLog(progress, cancellation));

    /// <summary>Fits a mechanistic model to every location of a table, as the <c>fit</c> command does.</summary>
    /// <param name="cases">A path, a URL or a DataFrame of counts.</param>
    /// <param name="options">Settings; the defaults if null.</param>
    /// <param name="progress">Is told of notes, and of each location that is done.</param>
    /// <param name="cancellation">Stops the job when the locations being fitted are done.</param>
    /// <exception cref="InputException">The table or a setting cannot be used, or no location fits.</exception>
    public static FitResult Fit(
        CaseInput cases,
        FitOptions? options = null,
        IProgress<JobProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var log = new RunLog(progress, cancellation);
        return new FitResult(FitJob.Run(cases, options ?? new FitOptions(), log));
    }

    /// <summary>Runs parameters forward, with or without a what-if, as the <c>simulate</c> command does.</summary>
    /// <param name="spec">A spec's path, a <see cref="FitResult"/> or a spec as JSON.</param>
    /// <param name="options">The last day and the what-if; the spec as it stands if null.</param>
    /// <param name="progress">Is told of warnings.</param>
    /// <param name="cancellation">Stops the job before each run of the model.</param>
    /// <exception cref="InputException">The spec or a setting cannot be used, or growth runs away.</exception>
    public static SimulationResult Simulate(
        SpecInput spec,
        SimulateOptions? options = null,
        IProgress<JobProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var log = new RunLog(progress, cancellation);
        return new SimulationResult(SimulateJob.Run(spec.Read(), options ?? new SimulateOptions(), log));
    }

    /// <summary>Scores a hub's forecasts against its own oracle output or target data.</summary>
    /// <param name="forecasts">The hub's folder, or models' folders or files in it.</param>
    /// <param name="options">Settings; the defaults if null.</param>
    /// <param name="progress">Receives steps, notes and warnings.</param>
    /// <param name="cancellation">Stops the job at its next step.</param>
    public static ScoreResult ScoreHub(
        IReadOnlyList<ForecastInput> forecasts,
        ScoreOptions? options = null,
        IProgress<JobProgress>? progress = null,
        CancellationToken cancellation = default
    ) => ScoreJob.Run(forecasts, truth: null, options ?? new ScoreOptions(), new RunLog(progress, cancellation));

    /// <summary>Forecasts one round of a hubverse hub, as the <c>submit</c> command does.</summary>
    /// <param name="hub">The folder of the hub's checkout.</param>
    /// <param name="modelId">TEAM-MODEL.</param>
    /// <param name="options">Settings; the defaults if null.</param>
    /// <param name="progress">Receives notes and warnings.</param>
    /// <param name="cancellation">Stops the job at its next target.</param>
    public static SubmitResult Submit(
        string hub,
        string modelId,
        SubmitOptions? options = null,
        IProgress<JobProgress>? progress = null,
        CancellationToken cancellation = default
    ) => SubmitJob.Run(hub, modelId, options ?? new SubmitOptions(), new RunLog(progress, cancellation));

    /// <summary>Checks a submission against a hubverse hub's rules, as the <c>validate</c> command does.</summary>
    /// <param name="hub">The top folder of the hub's checkout.</param>
    /// <param name="file">A CSV or parquet file, which need not lie inside the hub.</param>
    /// <param name="progress">Receives the warnings, such as that the round is closed.</param>
    /// <param name="cancellation">Stops the job at its next step.</param>
    /// <returns>Every problem; none if the file is valid.</returns>
    public static IReadOnlyList<SubmissionProblem> Validate(
        string hub,
        string file,
        IProgress<JobProgress>? progress = null,
        CancellationToken cancellation = default
    ) => ValidateJob.Run(HubConfig.Open(hub), file, new RunLog(progress, cancellation));
}
