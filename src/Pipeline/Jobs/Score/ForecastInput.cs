using FudanCcdc.Pipeline.Hubs;
using Microsoft.Data.Analysis;

namespace FudanCcdc.Pipeline;

/// <summary>One model's forecasts, with the columns of forecast.csv. A path converts to one.</summary>
public sealed class ForecastInput
{
    private readonly DataFrame? table;

    /// <summary>Forecasts in memory.</summary>
    /// <param name="model">The model's name in the scores.</param>
    /// <param name="quantiles">Its forecasts.</param>
    public ForecastInput(string model, DataFrame quantiles)
    {
        Source = model;
        table = quantiles;
    }

    private ForecastInput(string path) => Source = path;

    /// <summary>The file's path, or the name that was given.</summary>
    internal string Source { get; }

    /// <summary>The hub that the path is or lies in, if any.</summary>
    internal string? HubFolder => table is null ? TeamFiles.HubOf(Source) : null;

    /// <summary>A file, whose model is named after it; a model's folder; or a hub, with all its models.</summary>
    /// <param name="path">A .csv, .csv.gz or .parquet file, or a folder.</param>
    public static implicit operator ForecastInput(string path) => new(path);

    internal TeamFile[] Files() =>
        table is null
            ? TeamFiles.At(Source)
            : [new TeamFile(Source, Source, () => Sheet.Headed(CaseInput.Cells(table)))];
}
