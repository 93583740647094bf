using System.Diagnostics;
using FudanCcdc.Learning.Training;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Models;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>The <c>train</c> job.</summary>
internal static class TrainJob
{
    public static TrainingResult Run(IReadOnlyList<CaseInput> inputs, TrainOptions options, RunLog log)
    {
        TorchRuntime.RefuseIfLeftOut();
        if (inputs.Count == 0)
        {
            throw new InputException("there is nothing to train on. Give at least one table of counts.");
        }

        if (options.Budget <= TimeSpan.Zero)
        {
            throw new InputException("the budget must be more than no time. Give a longer one, or none.");
        }

        var clock = Stopwatch.StartNew();
        CaseTable[] tables =
        [
            .. inputs.Select(input => input.Read(options.Reading, log)),
            .. SignalInput.Tables(inputs[0], options.Reading, options.Signals, log),
        ];
        ModelCatalogue catalogue = options.Learning.Catalogue(log) with { Period = tables[0].Period };
        Network? start = options.Init is null ? null : StartOf(options, options.Init, catalogue);
        LstmRecipe recipe = catalogue.Recipe(options.Model ?? ModelCatalogue.Hybrid);
        HolidayCalendar calendar = CalendarInput.For(options.CalendarFile, tables, firstOrigin: null, log);
        Panel[] panels =
        [
            .. tables.Select(table => options.Learning.Inform(table, calendar).ToTrainOn(DateOnly.MaxValue)),
        ];
        bool readsCalendar = start is null
            ? recipe.Inputs().ReadsCalendar
            : start is LstmForecaster { ReadsCalendar: true };
        if (options.CalendarFile is not null && !readsCalendar)
        {
            log.Warn(CalendarInput.Unread(options.Init ?? recipe.Name));
        }

        if (options.Budget is not null && start is not (null or LstmForecaster))
        {
            log.Warn($"{options.Init} is of an earlier format, whose short fine-tuning takes no budget.");
        }

        var limits = new TrainingLimits(options.Budget - clock.Elapsed, options.CheckpointFile);
        return new TrainingResult(tables[0].Blame(Train));

        TrainingRun Train() =>
            start?.FineTune(panels, options.Seed, limits, log)
            ?? new LstmModel(recipe, log) { Limits = limits }.Train(panels, options.Seed);
    }

    private static Network StartOf(TrainOptions options, string init, ModelCatalogue catalogue)
    {
        Network start = catalogue.Open(init);
        bool asksForAnother = options.Model is not null && options.Model != start.RecipeName;

        // To the one network, a disease's generation time is an input and not a setting.
        bool takesDisease = start is LstmForecaster;
        var allowed = new LearningOptions { Disease = takesDisease ? options.Learning.Disease : null };
        if (asksForAnother || options.Learning != allowed)
        {
            throw new InputException(
                $"--init keeps the settings of its {start.RecipeName} model. "
                    + $"Leave out --model, --members{(takesDisease ? "" : ", --disease")} and the incubation flags."
            );
        }

        return start;
    }
}
