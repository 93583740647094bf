using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Hubs;

/// <summary>A table of forecasts that has not been read yet.</summary>
/// <param name="Model">Whose it is.</param>
/// <param name="Source">Its path, or the name of a table in memory.</param>
/// <param name="Open">Reads it.</param>
/// <param name="IsOptional">Whether it was found in a folder, where one bad file must not stop the rest.</param>
internal sealed record TeamFile(string Model, string Source, Func<Sheet> Open, bool IsOptional = false)
{
    /// <summary>Whether the user gave the model's name.</summary>
    public bool IsNamed { get; init; }
}

/// <summary>One model's forecasts from all its files, each of them once.</summary>
internal sealed record Team(string Name, TeamForecast[] Forecasts)
{
    public static Team Read(
        string name,
        IEnumerable<TeamFile> files,
        HubTargets hub,
        Func<Unit, bool> isWanted,
        Remarks remarks,
        RunLog log
    )
    {
        var forecasts = new List<TeamForecast>();
        foreach (TeamFile file in files)
        {
            log.StopIfCancelled();
            try
            {
                foreach (
                    GivenRows rows in TeamTable.Read(file.Open(), file.Source, hub).Where(rows => isWanted(rows.Unit))
                )
                {
                    forecasts.AddRange(rows.Forecasts(what => remarks.Count(name, rows.Unit, what)));
                }
            }
            catch (InputException error) when (file.IsOptional)
            {
                remarks.Warn($"{name}: a file is left out. {error.Message}");
            }
        }

        var kept = new List<TeamForecast>();
        foreach (IEnumerable<TeamForecast> rivals in forecasts.GroupBy(one => (one.Unit.WithoutHorizon(), one.IsPmf)))
        {
            // A misdated median takes nothing from the quantiles of the date that it strays into.
            IEnumerable<TeamForecast> copies = rivals.Any(one => one.Levels.Length > 1)
                ? rivals.Where(one => one.Levels.Length > 1)
                : rivals;
            TeamForecast first = copies.First();
            if (!copies.All(first.SaysTheSameAs))
            {
                remarks.Count(name, first.Unit, "given twice for one date with different values, and left out");
                continue;
            }

            if (copies.Count() > 1)
            {
                remarks.Count(name, first.Unit, "given twice for one date, and counted once");
            }

            kept.Add(first);
        }

        return new Team(name, [.. kept]);
    }
}
