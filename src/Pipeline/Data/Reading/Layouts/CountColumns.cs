namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Which columns hold the cases.</summary>
/// <param name="Columns">One column, or one for each location.</param>
/// <param name="AreLocations">Each column is a location.</param>
/// <param name="AreTotals">
/// Known where another column holds the same cases the other way, as new cases or running totals.
/// </param>
internal sealed record CountColumns(int[] Columns, bool AreLocations, bool? AreTotals = null)
{
    /// <summary>Enough to see that columns add up, without reading all of a large file.</summary>
    private const int RowsCompared = 1000;

    /// <summary>Share of rows in which they must. Agencies often correct only one of the columns.</summary>
    private const double ShareOfMatches = 0.8;

    public static CountColumns Choose(
        Sheet sheet,
        int[] columns,
        RowGroups groups,
        ReadOptions options,
        List<string> notes
    )
    {
        CountColumns chosen = options.CountColumn is string given
            ? new CountColumns([sheet.Column(given, "--count-column")], AreLocations: false)
            : Find(sheet, CountCandidates.Among(sheet, columns), groups, options);
        notes.Add(
            chosen.AreLocations
                ? $"a column for each of {chosen.Columns.Length.Of("location")} ({sheet.Names(chosen.Columns)})"
                : $"counts in {sheet.Names(chosen.Columns)}"
        );
        return chosen;
    }

    private static CountColumns Find(Sheet sheet, CountCandidates candidates, RowGroups groups, ReadOptions options)
    {
        int[] best = candidates.Best;

        // If one column is the running total of another, they are the same series. It is the cases if their headers
        // say so, or if there is nothing else.
        bool pairWouldBeCases = candidates.Named.Length > 0 || best.Length == 2;
        if (pairWouldBeCases && RunningTotals.PairsAmong(sheet, groups, best) is [(int fresh, int total)])
        {
            bool useTotals = PrefersTotals(sheet, groups, fresh, total, options);
            return new CountColumns([useTotals ? total : fresh], AreLocations: false, AreTotals: useTotals);
        }

        bool rowsAreOneSeries = groups.Rows.Length == 1 && options.LocationColumn is null;
        int[] locations = rowsAreOneSeries ? LocationColumns.Find(sheet, candidates, options) : [];
        if (locations.Length > 0)
        {
            return new CountColumns(locations, AreLocations: true);
        }

        if (candidates.Named.Length > 0 && TotalOfKinds(sheet, best) is int all)
        {
            return new CountColumns([all], AreLocations: false);
        }

        return best.Length switch
        {
            1 => new CountColumns(best, AreLocations: false),
            0 => throw new InputException(
                $"no column holds counts; the columns are {sheet.Names(sheet.Columns)}. Name one with --count-column."
            ),
            _ => throw new InputException(
                $"{sheet.Names(best)} could each be the cases. "
                    + $"Choose one, as in --count-column '{sheet.Headers[Likeliest(sheet, best)]}'."
            ),
        };
    }

    /// <summary>A total is better advice than one of its parts, and a full column than a half-empty one.</summary>
    private static int Likeliest(Sheet sheet, int[] columns) =>
        columns
            .OrderByDescending(column => sheet.Headers[column].Contains("total", StringComparison.OrdinalIgnoreCase))
            .ThenByDescending(column => sheet.Sample(column).Count())
            .First();

    /// <summary>The one column that says "all" or "total" and is the sum of the others, or of two of them.</summary>
    private static int? TotalOfKinds(Sheet sheet, int[] columns)
    {
        int[] totals = Array.FindAll(columns, column => Vocabulary.Total.In(sheet.Headers[column]) && IsSum(column));
        return totals is [int only] ? only : null;

        bool IsSum(int total)
        {
            int[] rest = [.. columns.Except([total])];
            IEnumerable<int[]> pairs = rest.SelectMany(
                (first, i) => rest.Skip(i + 1).Select(second => new[] { first, second })
            );
            return rest.Length > 1 && pairs.Prepend(rest).Any(parts => AddUpTo(sheet, parts, total));
        }
    }

    private static bool AddUpTo(Sheet sheet, int[] parts, int total)
    {
        int[] rows = [.. sheet.Rows.Where(row => Count(row, total) > 0).Take(RowsCompared)];
        int matches = rows.Count(row => parts.Sum(part => Count(row, part)) == Count(row, total));
        return rows.Length > 0 && matches >= ShareOfMatches * rows.Length;

        double Count(int row, int column) => double.MaxNumber(0, RunningTotals.AsCount(sheet.Grid[row, column]));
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
