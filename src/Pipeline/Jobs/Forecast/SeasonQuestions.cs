using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>What a forecast is asked beyond its quantiles, all of which comes from its paths.</summary>
/// <param name="Samples">How many joint paths to write; 0 for none.</param>
/// <param name="Thresholds">Gives a location's thresholds; null if none was asked for.</param>
/// <param name="Intervention">The what-if, if there is one.</param>
internal sealed record SeasonQuestions(int Samples, Func<string, Threshold[]>? Thresholds, Intervention? Intervention)
{
    public const int MostSamples = 10_000;

    /// <summary>Refuses what makes no sense, before any long work is done.</summary>
    public static SeasonQuestions Of(
        ForecastOptions options,
        CaseTable data,
        DateOnly referenceDate,
        Horizon horizon,
        RunLog log
    )
    {
        Intervention? intervention = null;
        if (options.Scalings.Count > 0)
        {
            if (data.Feeds[0].Measure == Measure.Stock)
            {
                throw new InputException(
                    $"{data.Source}: a what-if needs new cases, and not a stock. Leave out --scale."
                );
            }

            intervention = new Intervention(
                options.Scalings,
                options.Generation.MeanDays,
                options.Generation.DeviationDays,
                options.Learning.Catalogue(log).Nonlocal.Incubation.Mean
            );
            intervention.Check(referenceDate, horizon.EndDate(referenceDate, horizon.Count));
            if (options.Learning.Disease is null && options.Generation.MeanDays == DiseasePreset.UsualGeneration.Mean)
            {
                log.Warn("A what-if depends strongly on the generation time. Give --disease or --generation-mean.");
            }
        }

        int samples = Settings.InRange(options.Samples, nameof(options.Samples), 1, MostSamples) ?? 0;
        return new SeasonQuestions(samples, ThresholdInput.Read(options, data, log), intervention);
    }

    /// <summary>Thresholds apply to the beds, where those are forecast.</summary>
    public PathAnswers Answer(Outlook outlook, PlaceOutlook place, SamplePaths paths, BedOutlook? beds)
    {
        if (place.Failure is not null)
        {
            return new PathAnswers(null, [], []);
        }

        return new PathAnswers(
            place.Period.IsDay ? null : PeakForecast.Of(place, paths, outlook.ReferenceDate),
            [
                .. (Thresholds?.Invoke(place.Location) ?? []).SelectMany(threshold =>
                    Exceedance.Of(outlook, beds?.Outlook ?? place, threshold)
                ),
            ],
            Intervention is null ? [] : InterventionEffect.Of(Intervention, outlook, place, paths)
        )
        {
            Beds = beds is null ? null : BedPicture.Of(beds, outlook),
        };
    }
}
