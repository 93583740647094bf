namespace FudanCcdc.Pipeline.Hubs;

/// <summary>Settles whether a target's data are running totals, which a hub's table does not say.</summary>
internal static class TargetTotals
{
    /// <summary>
    /// An epidemic may rise the first number of times in a row, which is worth a warning, but not the second.
    /// </summary>
    private const int DoubtfulRises = 8;
    private const int RisesOfTotals = 40;

    /// <summary>
    /// Running totals can answer either kind of target, but new cases do not say where a total starts.
    /// </summary>
    public static TargetSeries Settle(HubTarget target, TargetRows rows, TargetSeries series, List<string> warnings)
    {
        string name = $"{rows.Table.Name} {rows.Table.MeasureHeader}";
        bool saysTotals = series.AreTotals
            ?? (rows.Table.TargetColumn >= 0 ? target.IsCumulative : Vocabulary.Cumulative.In(name));
        bool saysNew = series.AreTotals == false || (!saysTotals && Vocabulary.New.In(name));
        if ((target.IsCumulative || saysTotals) && (series.OftenFall() || (target.IsCumulative && saysNew)))
        {
            throw new InputException($"it is read as a running total, and {series.Source} holds new cases");
        }

        string newCases =
            series.IsDaily ? "daily"
            : target.Metadata.TimeUnit == "month" ? "monthly"
            : "weekly";
        if (target.IsCumulative && !saysTotals)
        {
            warnings.Add(
                $"{series.Source} is taken for the running totals of {target.Name}. --counts cumulative says so."
            );
        }
        else if (!saysTotals && series.AreTotals is null && series.SteadyRises() >= DoubtfulRises)
        {
            string doubt =
                $"the values of {series.Source} only rise. Give --counts {newCases} if they are new cases, "
                + "or --counts cumulative if they are running totals";
            warnings.Add(series.SteadyRises() < RisesOfTotals ? doubt + "." : throw new InputException(doubt));
        }

        return series with
        {
            AreTotals = target.IsCumulative || saysTotals,
        };
    }
}
