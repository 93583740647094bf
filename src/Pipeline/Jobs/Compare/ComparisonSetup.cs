using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Hubs;
using FudanCcdc.Pipeline.Models;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>A comparison's options, with the files read, the defaults filled in and the mistakes refused.</summary>
/// <param name="Backtest">The data and origins.</param>
/// <param name="Models">The models to run.</param>
/// <param name="Outside">Someone else's forecasts, if ratios are taken to those.</param>
/// <param name="Outcomes">What happened.</param>
internal sealed record ComparisonSetup(Backtest Backtest, IModel[] Models, ModelForecasts[] Outside, CaseTable Outcomes)
{
    private const int DaysBetweenTrainings = 28;

    /// <summary>A network that trains on one location varies more with its seed.</summary>
    private const int SeedsForOneLocation = 3;

    public static ComparisonSetup Of(CaseInput input, CompareOptions options, RunLog log)
    {
        CaseTable data = SignalInput.Read(input, options.Reading, options.Signals, log);
        StockSigns.Warn(data, options.Reading, log);
        CaseTable[] others = [.. options.TrainingData.Select(table => table.Read(new ReadOptions(), log))];
        HolidayCalendar calendar = CalendarInput.For(options.CalendarFile, [data, .. others], options.FirstOrigin, log);
        data = options.Learning.Inform(data, calendar);
        CaseTable[] training =
        [
            .. others.Select(table => options.Learning.Inform(table, calendar)).DefaultIfEmpty(data),
        ];
        Backtest backtest = LayOut(data, training, options, log);
        ModelCatalogue catalogue = options.Learning.Catalogue(log) with
        {
            PaperRecipe = options.PaperRecipe ? backtest.Horizon : null,
            Period = data.Period,
            AllowLookAhead = options.AllowLookAhead,
        };
        CaseTable outcomes = options.Truth?.Read(new ReadOptions { From = options.Reading.From }, log) ?? data;
        IModel[] models = [.. options.ModelsFor(data.Period).Distinct().Select(catalogue.Find)];
        if (models.Length == 0)
        {
            throw new InputException("there is nothing to compare. Name at least one model.");
        }

        if (options.CalendarFile is not null && !models.Any(model => model.ReadsCalendar))
        {
            log.Warn(CalendarInput.Unread(models[0].Name));
        }

        bool isOneOfOurs = options.RelativeTo is null || models.Any(model => model.Name == options.RelativeTo);
        ModelForecasts[] outside = isOneOfOurs ? [] : [ReadOutside(options.RelativeTo!, models, backtest, log)];
        return new ComparisonSetup(backtest, models, outside, outcomes);
    }

    /// <summary>The outcomes of the locations that are forecast.</summary>
    public CaseSeries[] ScoredOutcomes()
    {
        HashSet<string> locations = [.. Backtest.Data.Feeds.Select(feed => feed.Location)];
        return [.. Outcomes.Feeds.Where(feed => locations.Contains(feed.Location)).Select(feed => feed.Latest)];
    }

    public ComparisonPlan Plan(CompareOptions options)
    {
        string[] names = [.. Models.Select(model => model.Name), .. Outside.Select(model => model.Name)];
        string? repeated = names
            .CountBy(name => name, StringComparer.OrdinalIgnoreCase)
            .FirstOrDefault(count => count.Value > 1)
            .Key;
        if (repeated is not null)
        {
            throw new InputException(
                $"two models are called '{repeated}', and a file's model is named after it. Rename one of the files."
            );
        }

        string[] leaks = [.. Models.Select(Backtest.LookAhead).OfType<string>()];
        if (leaks.Length > 0 && !options.AllowLookAhead)
        {
            throw new InputException(
                $"{leaks[0]}. Use later origins or a model trained in the run, or pass --allow-look-ahead."
            );
        }

        if (ScoredOutcomes().Length == 0)
        {
            throw new InputException(
                $"{Outcomes.Source} has none of the locations of {Backtest.Data.Source}. Check that their names match."
            );
        }

        string baseline = Outside.Length > 0 ? names[^1] : options.RelativeTo ?? names[^1];
        string[] caveats = [.. leaks.Select(leak => $"Look-ahead: {leak}; its scores are not a fair test.")];
        return Backtest.Plan(baseline, caveats) with { Label = ValueLabel.Of(Backtest.Data, options.Label) };
    }

    private static Backtest LayOut(CaseTable data, CaseTable[] training, CompareOptions options, RunLog log)
    {
        Horizon horizon = Horizon.Choose(options.Target, options.Horizon, data);
        int? givenStep = Settings.InRange(options.Step, nameof(options.Step), 1, 3660);
        DateOnly last = options.LastOrigin ?? options.FirstOrigin;
        if (last < options.FirstOrigin)
        {
            throw new InputException("LastOrigin is before FirstOrigin. Give them in order.");
        }

        (Period unit, int step) = givenStep is int days ? (Period.Day, days) : (horizon.Period, 1);
        DateOnly[] origins =
        [
            .. Enumerable
                .InfiniteSequence(0, step)
                .Select(later => unit.Shift(options.FirstOrigin, later))
                .TakeWhile(origin => origin <= last),
        ];

        int usualSeeds = training.Sum(table => table.Feeds.Count) == 1 ? SeedsForOneLocation : 1;
        int? retrainEvery = Settings.InRange(options.RetrainEvery, nameof(options.RetrainEvery), 1, 100_000);
        return new Backtest(data, origins, horizon)
        {
            TrainingData = training,
            Populations = PopulationInput.Read(options.PopulationFile, options.Populations, data, log),
            RetrainEvery = retrainEvery ?? Math.Max(1, DaysBetweenTrainings / (step * unit.UsualDays)),
            FirstSeed = options.Seed,
            Seeds = Settings.InRange(options.Seeds, nameof(options.Seeds), 1, 100) ?? usualSeeds,
        };
    }

    private static ModelForecasts ReadOutside(string path, IModel[] models, Backtest backtest, RunLog log)
    {
        if (!File.Exists(path))
        {
            string names = string.Join(", ", models.Select(model => model.Name));
            throw new InputException($"--relative-to {path}: that is neither a file nor one of {names}.");
        }

        return ScoreOutside.Read(path, TeamFiles.Stem(path), backtest, log);
    }
}
