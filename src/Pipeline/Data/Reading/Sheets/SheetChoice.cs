namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Picks the sheet of a workbook that holds the cases.</summary>
internal static class SheetChoice
{
    /// <summary>Tries each likely sheet. Exactly one must read as a table of counts.</summary>
    public static CaseTable ReadOne(
        List<(string Name, Grid Grid)> sheets,
        string? wanted,
        Func<string, Grid, CaseTable> read
    )
    {
        string[] names = [.. sheets.Select(sheet => sheet.Name)];
        if (wanted is not null)
        {
            sheets = sheets.FindAll(sheet => sheet.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase));
            if (sheets.Count == 0)
            {
                throw new InputException($"no sheet is called '{wanted}'. {LocationNames.Suggest(names, wanted)}");
            }
        }

        List<(string Name, Grid Grid)> likely = sheets.FindAll(sheet => !MarksNotCases(sheet.Name));
        string advice = sheets.Count > 1 ? $" The sheets for --sheet are {LocationNames.Some(names)}." : "";
        List<(string Name, CaseTable Table)> tables = [];
        List<InputException> failures = [];
        foreach ((string name, Grid grid) in likely.Count > 0 ? likely : sheets)
        {
            try
            {
                tables.Add((name, read(name, grid)));
            }
            catch (InputException error)
            {
                failures.Add(error.Saying($"sheet '{name}': {error.Message}{advice}"));
            }
        }

        return tables.Count switch
        {
            1 => tables[0].Table,
            0 => throw failures[0],
            _ => throw Remedy.Offer(
                $"the sheets {LocationNames.Some([.. tables.Select(table => table.Name)])} all hold counts. "
                    + $"Choose one, as in --sheet '{tables[0].Name}'.",
                "--sheet",
                tables[0].Name
            ),
        };
    }

    /// <summary>In a sheet's name, "per" tells the layout, as in "cases per day", and does not mark a rate.</summary>
    private static bool MarksNotCases(string name) =>
        Vocabulary.NotCases.In(name.Replace(" per ", " ", StringComparison.OrdinalIgnoreCase));
}
