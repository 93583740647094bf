namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>A file as rows of cells. Users' tables, truth files, hubs' tables and forecasts all start here.</summary>
internal static class SheetFile
{
    /// <summary>A table whose first row is its header.</summary>
    public static Sheet Open(string path)
    {
        InputSource input = InputSource.Open(path);
        return Blame(input.Name, () =>
        {
            if (input.IsWorkbook)
            {
                return Sheet.Headed(Workbook.Read(input.Bytes)[0].Grid);
            }

            var grid = new Grid();
            RowsOf(input, new ReadOptions(), notes: [])(grid);
            return Sheet.Headed(grid);
        });
    }

    /// <summary>Passes the rows of a text or parquet file to a sink, each time it is called.</summary>
    public static Action<IRowSink> RowsOf(InputSource input, ReadOptions options, List<string> notes)
    {
        if (input.IsParquet)
        {
            return sink => ParquetRows.Scan(input.Bytes, sink);
        }

        System.Text.Encoding encoding = TextEncodings.Of(input.Bytes, options, notes);
        return sink => DelimitedText.Scan(input.Bytes, encoding, sink);
    }

    /// <summary>Puts a file's name before any complaint about it.</summary>
    public static T Blame<T>(string name, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (error is InputException or Mechanistic.ModelException)
        {
            throw new InputException($"{name}: {error.Message}");
        }
    }
}
