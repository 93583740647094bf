using System.Text.Json.Nodes;
using FudanCcdc.Pipeline.Reports;

namespace FudanCcdc.Pipeline.Fits;

/// <summary>A column of a table of days.</summary>
internal sealed record Column(string Name, IReadOnlyList<double> Values);

/// <summary>A mechanistic fit of one location, in the forms that <c>fit</c> puts out.</summary>
internal interface IFitResult
{
    FitData Data { get; }

    /// <summary>Fitted cumulative cases on each day of the data.</summary>
    double[] Fitted { get; }

    /// <summary>Parameters and states, from the first day of the data.</summary>
    IReadOnlyList<Column> Columns { get; }

    /// <summary>The main findings, in a sentence or two.</summary>
    string Summary { get; }

    /// <summary>A spec that reproduces the fit, with the findings.</summary>
    JsonObject ToJson();

    void AddTo(Page page);
}
