namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Which columns hold the cases.</summary>
/// <param name="Columns">One column, or one for each location or delay.</param>
/// <param name="Kind">Which of those.</param>
/// <param name="AreTotals">
/// Known where another column holds the same cases the other way, as new cases or running totals.
/// </param>
internal sealed record CountColumns(int[] Columns, TableShape Kind = TableShape.Long, bool? AreTotals = null)
{
    public static CountColumns Choose(
        Sheet sheet,
        int[] columns,
        RowGroups groups,
        ReadOptions options,
        ReadingNotes notes
    )
    {
        CountColumns chosen = options.CountColumn is string given
            ? new CountColumns([sheet.Column(given, "--count-column")])
            : Find(sheet, CountCandidates.Among(sheet, columns, groups.Rows[0]), groups, options, notes);
        notes.Add(
            chosen.Kind == TableShape.ColumnForEachLocation
                ? $"a column for each of {chosen.Columns.Length.Of("location")} ({sheet.Names(chosen.Columns)})"
                : $"counts in {sheet.Names(chosen.Columns)}"
        );
        return chosen;
    }

    private static CountColumns Find(
        Sheet sheet,
        CountCandidates candidates,
        RowGroups groups,
        ReadOptions options,
        ReadingNotes notes
    )
    {
        var profiles = new ColumnProfiles(sheet);
        var ranking = new CountRanking(sheet, profiles, candidates.Numeric, groups);
        int[] best = candidates.Best;
        if (LocationColumns.AreAskedFor(sheet, options) && groups.Rows.Length == 1)
        {
            return new CountColumns(candidates.Numeric, TableShape.ColumnForEachLocation);
        }

        // If one column is the running total of another, they are the same series. It is the cases if their headers
        // say so, or if there is nothing else.
        bool pairWouldBeCases = candidates.Named.Length > 0 || best.Length == 2;
        if (pairWouldBeCases && RunningTotals.PairsAmong(sheet, groups, best) is [(int fresh, int total)])
        {
            bool useTotals = PrefersTotals(sheet, groups, fresh, total, options);
            if (
                useTotals
                && groups.Rows.Any(rows =>
                    RunningTotals.AsCount(sheet.Grid[rows[0], total])
                    > RunningTotals.AsCount(sheet.Grid[rows[0], fresh])
                )
            )
            {
                notes.Add("a first total holds earlier cases too, so forecasts do not take it for one date's");
            }

            return new CountColumns([useTotals ? total : fresh], AreTotals: useTotals);
        }

        bool rowsAreOneSeries = groups.Rows.Length == 1 && options.LocationColumn is null;
        if (
            rowsAreOneSeries
            && new LocationColumns(sheet, candidates, profiles).Find(ranking, options, notes) is [_, ..] locations
        )
        {
            return new CountColumns(locations, TableShape.ColumnForEachLocation);
        }

        int[] totals = Array.FindAll(best, column =>
            Vocabulary.Total.In(sheet.Headers[column]) && profiles.PartsOf(column, best).Length > 0
        );
        if (candidates.Named.Length > 0 && totals.Length == 1)
        {
            return new CountColumns(totals);
        }

        if (best.Length == 0)
        {
            throw new InputException(
                $"no column holds counts; the columns are {sheet.Names(sheet.Columns)}. Name one with --count-column."
            );
        }

        int likeliest = ranking.Likeliest(candidates.Named.Length > 0 ? best : candidates.Numeric);
        if (
            best is not [int only]
            || (candidates.Named.Length == 0 && only != likeliest && (ranking.IsNoCount(only) || ranking.IsStock(only)))
        )
        {
            throw ranking.Refusal($"{sheet.Names(best.Union([likeliest]))} could each be the cases.", likeliest);
        }

        if (
            candidates.Named.Length == 0
            && candidates.Numeric.Count(column => !ranking.IsNoCount(column)) > 1
            && !ranking.SaysCases(only)
        )
        {
            notes.Warn(
                $"no header says which of {sheet.Names(candidates.Numeric)} is the cases. "
                    + $"{sheet.Names(best)} is taken; if not, give --count-column"
            );
        }

        return new CountColumns(best);
    }

    /// <summary>
    /// Totals also cover absent days, so they are preferred, unless they are incomplete or paper over days with no
    /// report. A series' first row may well have a total and no new cases.
    /// </summary>
    private static bool PrefersTotals(Sheet sheet, RowGroups groups, int fresh, int total, ReadOptions options)
    {
        if (options.Counts is CountKind given)
        {
            return given == CountKind.Cumulative;
        }

        return groups.Rows.All(rows =>
            rows.Skip(1).All(row => sheet.Grid[row, fresh].IsMissing == sheet.Grid[row, total].IsMissing)
        );
    }
}
