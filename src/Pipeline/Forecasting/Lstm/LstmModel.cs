using System.Collections.Concurrent;
using System.Diagnostics;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using FudanCcdc.Learning.Sequences;
using FudanCcdc.Learning.Storage;
using FudanCcdc.Learning.Training;
using FudanCcdc.Pipeline.Features;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// Trains the network on real tables and simulations together. <c>hybrid</c>, <c>control</c> and <c>counts</c> are this
/// class with different recipes.
/// </summary>
internal sealed class LstmModel(LstmRecipe recipe, RunLog log) : IModel
{
    /// <summary>Real tables take this share of the batches when they are plenty, and half of it with so many counts.</summary>
    private const double MostRealShare = 0.6;
    private const double HalfwayCounts = 3000;

    /// <summary>A few tables give a lesson for so many counts, since more would be near copies.</summary>
    private const int CountsInLesson = 20;
    private const int FewestRealLessons = 64;

    /// <summary>
    /// Few windows are each seen about this many times. Simulated ones count only for an untrained network.
    /// </summary>
    private const int Passes = 10;
    private const int FewestBatches = 100;

    private const int SequencesToScale = 2000;

    /// <summary>Each kind of lesson may take this share of a budget. They are cut so many sets at a time.</summary>
    private const double CuttingShare = 0.15;
    private const int SetsAtOnce = 16;

    private readonly NetworkInputs inputs = recipe.Inputs();

    /// <summary>Simulations hold no real data, so one set serves every date of a backtest.</summary>
    private Lesson[]? simulated;
    private readonly ConcurrentDictionary<int, LstmForecaster> ofSimulations = new();

    public string Name => recipe.Name;

    public bool Learns => true;

    public bool ReadsCalendar => inputs.ReadsCalendar;

    public TrainingLimits Limits { get; init; }

    private Curriculum Curriculum =>
        field ??= new(new LessonCutter(inputs, recipe.Fitter()) { Varies = recipe.Simulations != SimulationKind.None });

    /// <summary>
    /// A backtest trains on many dates, so each goes on from what the seed has learnt from simulations.
    /// </summary>
    public ReadyModel Prepare(IReadOnlyList<Panel> training, int seed)
    {
        LstmForecaster? start =
            recipe.Simulations == SimulationKind.None
                ? null
                : ofSimulations.GetOrAdd(seed, _ => Train(Array.Empty<TrainingTable>(), seed).Network);
        Network network = Train(training, seed, start).Network;
        return new ReadyModel(Name, network) { StartsFromNowcast = !network.IsBaseline };
    }

    /// <summary>Trains on a user's tables, each as a source of its own.</summary>
    public TrainingRun Train(IReadOnlyList<Panel> panels, int seed, LstmForecaster? startFrom = null)
    {
        TrainingTable[] tables =
        [
            .. panels.Select((panel, number) => TrainingTable.Of($"{number}", inputs.Seen(panel), recipe.Constants)),
        ];
        (LstmForecaster network, TrainingPoint[] curve) = Train(tables, seed, startFrom);
        return new TrainingRun(network, curve);
    }

    /// <param name="tables">With none, it learns from simulations alone.</param>
    /// <param name="seed">Fixes the first weights, the real lessons and the batches.</param>
    /// <param name="startFrom">A network of the same inputs and sizes to train onward.</param>
    public (LstmForecaster Network, TrainingPoint[] Curve) Train(
        IReadOnlyList<TrainingTable> tables,
        int seed,
        LstmForecaster? startFrom = null
    )
    {
        var clock = Stopwatch.StartNew();
        (Syllabus syllabus, int realWindows) = Lessons(tables, seed);
        SequenceEnsemble start = startFrom?.Ensemble ?? Untrained(syllabus, seed);
        int batches = Math.Clamp(
            Passes * (startFrom is null ? syllabus.Windows : realWindows) / SequenceTraining.BatchSize,
            Math.Min(FewestBatches, recipe.MostBatches),
            recipe.MostBatches
        );
        var trainer = new SequenceTrainer(syllabus, new SequenceTraining(seed, batches, recipe.LearningRate));

        Checkpoint state = Resumed(Checkpoint.Before(Fingerprint(tables, seed, startFrom), start));
        state = log.Track($"Training {recipe.Name}", SequenceTrainer.Rounds - state.Rounds, advance =>
        {
            while (state.Rounds < SequenceTrainer.Rounds)
            {
                state = trainer.Advance(
                    state,
                    (Limits.Budget - clock.Elapsed) / (SequenceTrainer.Rounds - state.Rounds)
                );
                Keep(state);
                advance();
            }

            return state;
        });

        if (state.BatchesOf(member: 0) is int done && done < batches)
        {
            log.Warn($"the budget allowed {done:N0} of {batches:N0} batches. A longer one gives a better model.");
        }

        DateOnly? until = tables.Select(table => table.LastDay).Append(startFrom?.TrainedUntil).Max();
        var description = new LstmDescription(recipe, inputs.Names, seed, until, realWindows);
        return (new LstmForecaster(state.Ensemble, description), [.. state.Curve.OrderBy(point => point.Member)]);
    }

    private (Syllabus Syllabus, int RealWindows) Lessons(IReadOnlyList<TrainingTable> tables, int seed)
    {
        double counts = tables.Sum(table => table.Steps.Places.Sum(place => (double)place.Logs.Count(float.IsFinite)));
        bool simulates = recipe.Simulations != SimulationKind.None;
        int wanted = (int)Math.Min(recipe.Lessons, Math.Max(FewestRealLessons, counts / CountsInLesson));
        Lesson[] real = tables.Count == 0 ? [] : Cut("Fitting windows", wanted, Curriculum.Real(tables, seed));
        if (real.Length == 0 && (tables.Count > 0 || !simulates))
        {
            throw TrainingRun.TooFewReports();
        }

        simulated ??= simulates
            ? Cut("Simulating", recipe.Lessons, set => Curriculum.Simulated(set, recipe.Simulations))
            : [];
        double realShare = simulates ? MostRealShare * counts / (counts + HalfwayCounts) : 1;
        (Lesson, double)[] weighted =
        [
            .. real.Select(lesson => (lesson, realShare / real.Length)),
            .. simulated.Select(lesson => (lesson, (1 - realShare) / simulated.Length)),
        ];
        return (new Syllabus(inputs, weighted), real.Sum(lesson => lesson.Viewpoints.Count));
    }

    /// <summary>About so many lessons, or as many as the budget allows.</summary>
    private Lesson[] Cut(string task, int count, Func<int, Lesson[]> setOf)
    {
        var clock = Stopwatch.StartNew();
        int sets = (count + Curriculum.LessonsInSet - 1) / Curriculum.LessonsInSet;
        int[][] chunks = [.. Enumerable.Range(0, sets).Chunk(SetsAtOnce)];
        Lesson[][][] cut = log.InTurn(task, chunks, chunk =>
            chunk[0] > 0 && clock.Elapsed > CuttingShare * Limits.Budget ? [] : Cores.Map(chunk, setOf)
        );
        return [.. cut.SelectMany(chunk => chunk).SelectMany(set => set)];
    }

    private SequenceEnsemble Untrained(Syllabus syllabus, int seed)
    {
        SequenceShape shape = recipe.Shape();
        var random = new Random(seed);
        ColumnScales scales = ColumnScales.Of(shape, Enumerable.Range(0, SequencesToScale).Select(Draw));
        return SequenceEnsemble.Untrained(shape, scales, recipe.Members, seed);

        Sequence Draw(int number)
        {
            var sequence = new Sequence(shape, syllabus.LeadsOf(number));
            syllabus.Draw(sequence, random);
            return sequence;
        }
    }

    /// <summary>A hash of all that shapes the result, but for the budget.</summary>
    private string Fingerprint(IReadOnlyList<TrainingTable> tables, int seed, LstmForecaster? startFrom)
    {
        var hash = new XxHash128(seed);
        hash.Append(JsonSerializer.SerializeToUtf8Bytes(recipe, DescriptionJson.Default.LstmRecipe));
        hash.Append(System.Text.Encoding.UTF8.GetBytes(Product.Version + startFrom?.Sha256));
        foreach (StepTable table in tables.Select(table => table.Steps))
        {
            string setting = $"{table.FirstEnd.Iso()},{table.GenerationDays?.Exact()},{table.Calendar.Sha256}";
            hash.Append(System.Text.Encoding.UTF8.GetBytes(setting));
            foreach (PlaceSteps place in table.Places)
            {
                hash.Append(MemoryMarshal.AsBytes<float>([.. place.Logs, .. place.Signal]));
            }
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    private Checkpoint Resumed(Checkpoint fresh)
    {
        if (!File.Exists(Limits.CheckpointPath))
        {
            return fresh;
        }

        Checkpoint? resumed = fresh.Resumed(File.ReadAllBytes(Limits.CheckpointPath));
        log.Note(
            resumed is null
                ? $"{Limits.CheckpointPath} is damaged, or is of other data or settings, so training starts afresh."
                : $"{Limits.CheckpointPath}: training goes on after round {resumed.Rounds} of {SequenceTrainer.Rounds}."
        );
        return resumed ?? fresh;
    }

    private void Keep(Checkpoint state)
    {
        if (Limits.CheckpointPath is not null)
        {
            WholeFile.Write(Limits.CheckpointPath, file => file.Write(state.ToBytes()));
        }
    }
}
