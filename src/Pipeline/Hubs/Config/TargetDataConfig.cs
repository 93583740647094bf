namespace FudanCcdc.Pipeline.Hubs;

/// <summary>What hub-config/target-data.json says about the time series.</summary>
/// <param name="DateColumn">The column that holds the date of an observation.</param>
/// <param name="ObservableUnit">The columns that together pick one observation.</param>
/// <param name="IsVersioned">Whether an observation appears once for each as_of.</param>
internal sealed record TargetDataConfig(string? DateColumn, IReadOnlyList<string> ObservableUnit, bool IsVersioned)
{
    public static TargetDataConfig From(ConfigNode node)
    {
        ConfigNode series = node["time-series"];
        ConfigNode unit = series["observable_unit"].IsMissing ? node["observable_unit"] : series["observable_unit"];
        return new TargetDataConfig(
            node["date_col"].Text(),
            unit.SpelledItems(),
            series["versioned"].Flag() ?? node["versioned"].Flag() ?? false
        );
    }
}
