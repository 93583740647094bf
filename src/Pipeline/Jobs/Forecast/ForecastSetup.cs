using FudanCcdc.Mechanistic.Renewal;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Models;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>A forecast's options, with the files read, the defaults filled in and the mistakes refused.</summary>
internal sealed record ForecastSetup(CaseTable Data, IModel Model, DateOnly ReferenceDate, Horizon Horizon)
{
    public required NaturalHistory Disease { get; init; }

    public required ModelCatalogue Catalogue { get; init; }

    public required SeasonQuestions Questions { get; init; }

    public required Populations Populations { get; init; }

    /// <summary>Null if it is left to be guessed.</summary>
    public required Subject? Subject { get; init; }

    public required Annex Annex { get; init; }

    public required Dictionary<string, string> Names { get; init; }

    public required PreviousRun? Previous { get; init; }

    public required BedStep? Beds { get; init; }

    public static ForecastSetup Of(CaseInput input, ForecastOptions options, RunLog log)
    {
        NaturalHistory disease = options.Delays.HistoryOf(
            options.Learning.Disease,
            options.Generation,
            options.Learning.Incubation
        );
        CaseTable data = options.Delays.AddTo(SignalInput.Read(input, options.Reading, options.Signals, log), disease);
        data = options.Learning.Inform(
            data,
            CalendarInput.For(options.CalendarFile, [data], options.ReferenceDate, log)
        );
        StockSigns.Warn(data, options.Reading, log);
        ModelCatalogue catalogue = options.Learning.Catalogue(log) with
        {
            Period = data.Period,
            AllowLookAhead = options.AllowLookAhead,
        };
        IModel model = catalogue.Find(options.Model);
        DateOnly referenceDate = options.ReferenceDate ?? RunningPeriod.AfterFinished(data, options.Reading, log);
        Horizon horizon = Horizon.Choose(options.Target, options.Horizon, data);
        var questions = SeasonQuestions.Of(options, data, referenceDate, horizon, log);
        Populations populations = PopulationInput.Read(options.PopulationFile, options.Populations, data, log);
        return new ForecastSetup(data, model, referenceDate, horizon)
        {
            Disease = disease,
            Catalogue = catalogue,
            Questions = questions,
            Populations = populations,
            Subject = SubjectChoice.Given(options.Total, data),
            Annex = RateInput.AnnexOf(data, options.Per, populations),
            Names = NameInput.Read(options.NamesFile, options.PopulationFile, data, log),
            Previous = options.Previous is string folder
                ? PreviousRun.Read(folder, data, options.Beds, referenceDate, horizon, log)
                : null,
            Beds = options.Beds is null
                ? null
                : BedStep.Of(options.Beds, input, options.Reading, data, horizon.Period, log),
        };
    }

    /// <summary>run.json.</summary>
    public JsonObject Record(ForecastOptions options, IForecaster forecaster)
    {
        JsonObject record = RunRecord.Begin("forecast", Data, options.Seed, Horizon, options.Invocation?.Flags ?? []);
        record["reference_date"] = ReferenceDate.Iso();
        record[PreviousRun.SubjectKey] = PreviousRun.SubjectOf(Data);
        if (options.Beds is not null)
        {
            record[PreviousRun.BedsKey] = PreviousRun.SubjectOf(options.Beds);
        }

        record["model"] = RunRecord.Describe(Model.Name, forecaster);
        if (Horizon.Period.IsWeek)
        {
            record["season_model"] = RunRecord.Describe(Model.Name, forecaster.Far);
        }

        if (Questions.Intervention is not null)
        {
            record["what_if"] = Questions.Intervention.Assumptions;
        }

        RunRecord.AddPopulations(record, Populations);
        return record;
    }
}
