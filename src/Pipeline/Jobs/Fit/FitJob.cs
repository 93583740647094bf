using FudanCcdc.Mechanistic;
using FudanCcdc.Mechanistic.Chains;
using FudanCcdc.Mechanistic.Fitting;
using FudanCcdc.Mechanistic.Import;
using FudanCcdc.Mechanistic.Kernels;
using FudanCcdc.Mechanistic.Nonlocal;
using FudanCcdc.Mechanistic.Renewal;
using FudanCcdc.Pipeline.Fits;
using FudanCcdc.Pipeline.Reports;
using FudanCcdc.Pipeline.Scenarios;
using FudanCcdc.Pipeline.Tables;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>The <c>fit</c> job: one mechanistic fit for each location.</summary>
internal static class FitJob
{
    public static FitRun Run(CaseInput cases, FitOptions options, RunLog log)
    {
        options.Check();
        NaturalHistory disease = options.Delays.HistoryOf(options.Disease, options.Reproduction, options.Incubation);
        CaseTable data = options.Delays.AddTo(cases.Read(options.Reading, log), disease);
        if (data.Feeds[0].Measure == Measure.Stock)
        {
            throw new InputException(
                $"{data.Source}: the models are fitted to new cases, and not to a stock. Give a column of those."
            );
        }

        Dictionary<string, LocationNowcast> nowcasts = Nowcast
            .Of(data, data.NextReferenceDate)
            .Places.ToDictionary(place => place.Reported.Location);
        IReadOnlyList<History> histories = Panel.KnownOn(data.Feeds, DateOnly.MaxValue).Histories;
        Func<History, IFitResult> fit = options.Model switch
        {
            FitModel.Chains => Chains(options, log),
            FitModel.Import => Import(options, data),
            FitModel.Seasonal => history => new SeasonalResult(FitData.Of(history), options.Reproduction.Generation),
            FitModel.Renewal => history =>
                RenewalResult.Of(
                    nowcasts[history.Location],
                    disease,
                    options.Interventions,
                    isOneOfMany: histories.Count > 1
                ),
            _ => Nonlocal(options),
        };

        (LocationFit? Fit, FitFailure? Failure)[] outcomes = log.Map("Fitting", histories, Attempt);
        LocationFit[] fits = [.. outcomes.Select(outcome => outcome.Fit).OfType<LocationFit>()];
        FitFailure[] failures = [.. outcomes.Select(outcome => outcome.Failure).OfType<FitFailure>()];
        if (fits.Length == 0)
        {
            throw new InputException($"{data.Source}: {failures[0].Description}");
        }

        var run = new FitRun(fits, failures) { Input = data.Describe() };
        IEnumerable<InterventionDate> measured = ReproductionTables
            .EffectRows(run)
            .Select(row => row.Item2.Intervention);
        if (options.Interventions.Except(measured).FirstOrDefault() is InterventionDate unused)
        {
            throw new InputException(
                $"{data.Source}: --intervention {unused.Date.Iso()} lies outside the cases of every location. Give a date among them."
            );
        }

        return run;

        // A location that cannot be fitted does not stop the others.
        (LocationFit?, FitFailure?) Attempt(History history)
        {
            try
            {
                IFitResult result = fit(history);
                return (new LocationFit(result, Transmission.Of(result, nowcasts[history.Location], disease)), null);
            }
            catch (Exception error) when (error is InputException or ModelException)
            {
                return (null, new FitFailure(history.Location, error.Message));
            }
        }
    }

    public static void Save(FitRun run, string path)
    {
        using var folder = new OutputFolder(path);
        folder.Write("fit.csv", writer => FitTable.Of(run).Write(writer, FitTable.Rows(run)));
        if (run.Results.First() is RenewalResult)
        {
            folder.Write("rt.csv", writer =>
                ReproductionTables.ThroughTime.Write(writer, ReproductionTables.Rows(run))
            );
            if (ReproductionTables.EffectRows(run).Any())
            {
                folder.Write("effects.csv", writer =>
                    ReproductionTables.Effects.Write(writer, ReproductionTables.EffectRows(run))
                );
            }
        }

        folder.Write("fit.json", FitJson.Of(run).ToText());
        folder.Write("report.html", FitReport.Of(run).ToString());

        // With a record, the tables of an earlier fit that this one lacks are removed. A forecast's record is left alone.
        var record = new JsonObject
        {
            ["version"] = Product.Version,
            ["command"] = "fit",
            ["input"] = run.Input.DeepClone(),
        };
        folder.Commit(folder.LastCommand() is null or "fit" ? record : null);
    }

    private static DelayKernel? IncubationOf(FitOptions options) =>
        options.Incubation ?? DiseasePreset.IncubationOf(options.Disease);

    private static Func<History, IFitResult> Nonlocal(FitOptions options)
    {
        var settings = new NonlocalFitOptions
        {
            Incubation = IncubationOf(options) ?? DelayKernel.TaiwanIncubation,
            Objective = options.Objective switch
            {
                null or CurveObjective.Counts => NonlocalObjective.Counts,
                CurveObjective.L2 => NonlocalObjective.Cumulative,
                _ => throw new InputException("the nonlocal model takes --objective counts or l2."),
            },
        };
        return history => new NonlocalResult(FitData.Of(history), settings);
    }

    private static Func<History, IFitResult> Chains(FitOptions options, RunLog log)
    {
        Spec? kernels = options.KernelsFile is string path ? Spec.Open(path) : null;
        ChainModel model = ChainScenario.ReadKernels(kernels, IncubationOf(options));
        var settings = new ChainFitOptions
        {
            Model = model with { Variant = options.Variant },
            Objective = options.Objective ?? CurveObjective.L2,
            Chains = options.Chains,
            Sequential = options.Sequential,
            SharedIsolation = options.SharedIsolation,
            TwoStage = options.TwoStage,
            Seeds = options.ChainSeeds,
            FitSeeds = options.FitChainSeeds,
        };
        bool startWasChosen = options.Reading.From is not null;
        return history => ChainResult.Of(history, settings, wholeSeries: startWasChosen, log);
    }

    private static Func<History, IFitResult> Import(FitOptions options, CaseTable data)
    {
        if (options.Source is null)
        {
            throw new InputException("--model import needs --source NAME, the location that exports cases.");
        }

        History source = History.KnownOn(data.Find(options.Source), DateOnly.MaxValue);
        if (options.Reading.Locations.Count == 0 || data.Feeds.Any(feed => feed.Location == source.Location))
        {
            throw new InputException(
                "--model import needs --location NAME for the destination, which must differ from --source."
            );
        }

        var settings = new ImportFitOptions
        {
            Model = new ImportModel { TravelPeaks = [.. options.TravelPeaks.Select(date => date.DayNumber)] },
            Objective = options.Objective ?? (options.Mcmc ? CurveObjective.Counts : CurveObjective.L2),
            Transport = options.Theta,
            StartDay = options.SourceStart?.DayNumber,
            Draws = options.Mcmc ? options.Draws : 0,
            RandomSeed = options.Seed,
        };
        return history => new ImportResult(FitData.Of(source), FitData.Of(history), settings);
    }
}
