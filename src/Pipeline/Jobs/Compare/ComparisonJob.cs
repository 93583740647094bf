using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>The <c>compare</c> job: several models through one backtest.</summary>
internal sealed class ComparisonJob
{
    private readonly RunLog log;
    private readonly Shard? shard;
    private readonly ComparisonSetup setup;
    private readonly ComparisonPlan plan;
    private readonly JsonObject record;
    private readonly Checkpoints? checkpoints;

    public ComparisonJob(CaseInput input, CompareOptions options, RunLog log)
    {
        this.log = log;
        shard = options.Invocation?.Shard;
        setup = ComparisonSetup.Of(input, options, log);
        plan = setup.Plan(options);
        record = Record(options.Invocation?.Flags ?? []);
        if (options.CheckpointFolder is string folder)
        {
            // A program gives no flags, so its settings must tell its checkpoints from another run's.
            string settings = options.Invocation is null ? RunRecord.Fingerprint(options, setup.Backtest) : "";
            checkpoints = new Checkpoints(OutputFolder.Check(folder), record.ToText() + shard + settings, log);
        }
    }

    public ComparisonResult Run()
    {
        FinishedPiece[] pieces = ForecastPieces();
        var whole = new ComparisonShard(plan, [], setup.ScoredOutcomes());
        try
        {
            return new ComparisonResult(whole.Assemble(pieces, log), record, checkpoints);
        }
        catch (InputException)
        {
            // Nothing could be forecast, so there is nothing to resume.
            checkpoints?.Clear();
            throw;
        }
    }

    /// <summary>
    /// A shard takes a share of the pieces, so that training is divided too. <c>merge</c> scores them.
    /// </summary>
    public void RunShard(string outputFolder)
    {
        FinishedPiece[] pieces = ForecastPieces();
        CaseSeries[] outcomes = shard!.Index == 1 ? setup.ScoredOutcomes() : [];
        StoredPiece[] stored = Array.ConvertAll(pieces, piece => new StoredPiece(piece.Label, piece.Result.Gaps));
        var part = new ComparisonShard(plan, stored, outcomes);
        record["shard"] = shard.ToJson();
        part.Write(outputFolder, pieces, record);
        checkpoints?.Clear();
    }

    private FinishedPiece[] ForecastPieces()
    {
        var work = new List<(PieceLabel Label, Func<PieceResult> Forecast)>();
        foreach (Piece piece in setup.Models.SelectMany(setup.Backtest.Pieces))
        {
            work.Add((new PieceLabel(work.Count, piece.Model.Name, piece.Seed), () => Forecast(piece)));
        }

        foreach (ModelForecasts model in setup.Outside)
        {
            work.Add((new PieceLabel(work.Count, model.Name, 0), () => new PieceResult([.. model.Forecasts], [])));
        }

        work.RemoveAll(piece => shard is not null && piece.Label.Order % shard.Count != shard.Index - 1);
        return log.InTurn("Backtesting", work, piece => new FinishedPiece(piece.Label, piece.Forecast()));
    }

    private PieceResult Forecast(Piece piece) =>
        checkpoints?.Resume(piece, () => setup.Backtest.Run(piece)) ?? setup.Backtest.Run(piece);

    private JsonObject Record(JsonObject flags)
    {
        Backtest backtest = setup.Backtest;
        JsonObject json = RunRecord.Begin("compare", backtest.Data, backtest.FirstSeed, backtest.Horizon, flags);
        json["seeds"] = backtest.Seeds;
        json["retrain_every"] = backtest.RetrainEvery;
        json["training_data"] = new JsonArray([.. backtest.TrainingData.Select(table => table.Describe())]);
        RunRecord.AddPopulations(json, backtest.Populations);
        json["truth"] = setup.Outcomes.Describe();
        json["models"] = new JsonArray([
            .. setup.Models.Select(model =>
                RunRecord.Describe(
                    model.Name,
                    (model as ReadyModel)?.For(backtest.Origins[^1], backtest.Data.Period.Kind)
                )
            ),
        ]);
        json["look_ahead"] = new JsonArray([.. plan.Caveats.Select(caveat => JsonValue.Create(caveat))]);
        return json;
    }
}
