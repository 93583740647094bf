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
            RowsOf(input, input.IsParquet ? null : TextEncodings.Of(input.Bytes, new ReadOptions(), notes: []))(grid);
            return Sheet.Headed(grid);
        });
    }

    /// <summary>Passes a file's rows to a sink, each time it is called. A parquet file has no encoding.</summary>
    public static Action<IRowSink> RowsOf(InputSource input, System.Text.Encoding? encoding) =>
        encoding is null
            ? sink => ParquetRows.Scan(input.Bytes, sink)
            : sink => DelimitedText.Scan(input.Bytes, encoding, sink);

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
