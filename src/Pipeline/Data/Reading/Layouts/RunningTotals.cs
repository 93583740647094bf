namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Finds columns of which one is the running total of another.</summary>
internal static class RunningTotals
{
    /// <summary>Every pair is tried, which is slow for more columns than this; so many are locations anyway.</summary>
    private const int MostColumns = 12;

    /// <summary>Enough to decide, without reading all of a large file.</summary>
    private const int MostSteps = 3000;

    /// <summary>One step can match by chance.</summary>
    private const int FewestSteps = 2;

    /// <summary>Share of steps that must equal the new cases. Agencies often correct only one of the columns.</summary>
    private const double ShareOfMatches = 0.8;

    /// <summary>A total falls only when it is corrected.</summary>
    private const double MostShareOfFalls = 0.15;

    public static (int New, int Total)[] PairsAmong(Sheet sheet, RowGroups groups, int[] columns)
    {
        if (columns.Length > MostColumns)
        {
            return [];
        }

        return
        [
            .. from fresh in columns
            from total in columns
            where fresh != total && Accumulates(sheet, groups, fresh, total)
            select (fresh, total),
        ];
    }

    /// <summary>Whether one column is, nearly always, the step in another that nearly always rises.</summary>
    private static bool Accumulates(Sheet sheet, RowGroups groups, int fresh, int total)
    {
        int steps = 0;
        int matches = 0;
        int falls = 0;
        foreach ((int before, int row) in groups.Rows.SelectMany(rows => rows.Zip(rows.Skip(1))))
        {
            double step = AsCount(sheet.Grid[row, total]) - AsCount(sheet.Grid[before, total]);
            double count = AsCount(sheet.Grid[row, fresh]);
            bool saysNothing = double.IsNaN(step + count) || (step == 0 && count == 0);
            if (saysNothing)
            {
                continue;
            }

            steps++;
            matches += step == count ? 1 : 0;
            falls += step < 0 ? 1 : 0;
            if (steps == MostSteps)
            {
                break;
            }
        }

        return steps >= FewestSteps && matches >= ShareOfMatches * steps && falls <= MostShareOfFalls * steps;
    }

    /// <summary>Counts are whole, so a mark that could be either separates thousands.</summary>
    public static double AsCount(Cell cell)
    {
        NumberReadings number = cell.Number;
        return number.IsAmbiguous
            ? Math.MaxMagnitude(number.DotDecimal, number.CommaDecimal)
            : double.MaxNumber(number.DotDecimal, number.CommaDecimal);
    }
}
