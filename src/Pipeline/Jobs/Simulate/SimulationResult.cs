using FudanCcdc.Pipeline.Jobs;
using FudanCcdc.Pipeline.Scenarios;
using FudanCcdc.Pipeline.Tables;
using Microsoft.Data.Analysis;

namespace FudanCcdc.Pipeline;

/// <summary>What <see cref="CaseForecasts.Simulate"/> found.</summary>
public sealed class SimulationResult
{
    internal SimulationResult(SimulationRun run) => Run = run;

    /// <summary>
    /// The rows and columns of simulation.csv: date, new_cases, cumulative and the model's states and, under a what-if,
    /// unchanged_new_cases and unchanged_cumulative. It is built when it is first used.
    /// </summary>
    public DataFrame Days => field ??= SimulationTable.Frame(Run);

    /// <summary>Reasons to doubt a what-if.</summary>
    public IReadOnlyList<string> Warnings => Run.Warnings;

    internal SimulationRun Run { get; }

    /// <summary>Writes simulation.csv and report.html.</summary>
    /// <param name="folder">It is made if need be.</param>
    public void Save(string folder) => SimulateJob.Save(Run, folder);
}
