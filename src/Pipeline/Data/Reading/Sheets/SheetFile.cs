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
            RowsOf(input, input.HasOwnCells ? null : TextEncodings.Of(input.Bytes, new ReadOptions(), notes: []))(grid);
            return Sheet.Headed(grid);
        });
    }

    /// <summary>Passes a file's rows to a sink, each time it is called. Parquet and JSON have no encoding.</summary>
    public static Action<IRowSink> RowsOf(InputSource input, System.Text.Encoding? encoding) =>
        encoding is not null ? sink => DelimitedText.Scan(input.Bytes, encoding, sink)
        : input.IsParquet ? sink => ParquetRows.Scan(input.Bytes, sink)
        : sink => JsonRows.Scan(input.Bytes, sink);

    /// <summary>Puts a file's name before any complaint about it.</summary>
    public static T Blame<T>(string name, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException error)
        {
            throw error.Saying($"{name}: {error.Message}");
        }
        catch (Mechanistic.ModelException error)
        {
            throw new InputException($"{name}: {error.Message}");
        }
    }
}
