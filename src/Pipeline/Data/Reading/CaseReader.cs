using System.Text;

namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>
/// Reads a table of counts as an agency publishes it: bytes, to a grid of cells, to a sheet with a header, to labelled
/// series, to one feed for each location. Each step follows a reading, which is either saved or guessed on the way. A
/// guess that has evidence against it is a refusal, and one that has little for it a warning.
/// </summary>
internal static class CaseReader
{
    /// <summary>Warnings of one kind may come for thousands of locations.</summary>
    private const int MostWarnings = 5;

    public static CaseTable Read(string source, ReadOptions options, RunLog log)
    {
        CaseTable table = Directory.Exists(source) ? ReleaseFolder.Read(source, options) : ReadFile(source, options);
        log.Note($"{table.Source}: {table.Reading}.");
        foreach (string sum in table.UnaskedSums)
        {
            // The Python and R packages raise a line that begins so as a warning.
            log.Note($"note: {table.Source}: {sum}.");
        }

        return Warned(table, log);
    }

    public static CaseTable Read(Grid grid, string name, ReadOptions options, RunLog log) =>
        Warned(Cured(name, name, options, tried => ReadGrid(grid, name, tried, notes: [])), log);

    private static CaseTable ReadFile(string source, ReadOptions options)
    {
        ArchiveEnd.Require(source);
        InputSource input = InputSource.Open(source);
        CaseTable table = Cured(input.Name, source, options, tried =>
            input.IsWorkbook ? ReadWorkbook(input, tried) : ReadText(input, tried)
        );
        return table with { Sha256 = input.Sha256 };
    }

    /// <summary>A refusal carries flags that were tried and that read the file, if there are any.</summary>
    private static CaseTable Cured(string name, string given, ReadOptions options, Func<ReadOptions, CaseTable> read)
    {
        try
        {
            return SheetFile.Blame(name, () => read(ReadingFit.Opening(options)));
        }
        catch (InputException refusal) when (refusal.Choices.Count > 0)
        {
            if (options.Saved is not null)
            {
                throw new InputException($"{refusal.Message} That flag goes with data FILE --save-reading.");
            }

            throw new Cures(tried => SheetFile.Blame(name, () => read(tried))).Offer(refusal, given, options);
        }
    }

    private static CaseTable Warned(CaseTable table, RunLog log)
    {
        table.DatedGuess?.Warn = warning => log.Warn($"{table.Source}: {warning}.");
        foreach (string warning in table.Warnings.Take(MostWarnings))
        {
            log.Warn($"{table.Source}: {warning}.");
        }

        if (table.Warnings.Count > MostWarnings)
        {
            log.Warn(
                $"{table.Source}: there are {table.Warnings.Count - MostWarnings} more warnings. "
                    + "Give one --location to see its own."
            );
        }

        return table;
    }

    private static CaseTable ReadText(InputSource input, ReadOptions options)
    {
        if (options.Sheet is not null)
        {
            throw new InputException("--sheet is for workbooks, and this is not one.");
        }

        ReadingNotes notes = [];
        Encoding? encoding = input.HasOwnCells ? null : TextEncodings.Of(input.Bytes, options, notes);
        options = options with
        {
            Encoding = encoding is null or UTF8Encoding or UnicodeEncoding ? options.Encoding : encoding.WebName,
        };
        Action<IRowSink> scan = SheetFile.RowsOf(input, encoding);
        Grid grid = LineList.FirstRows(scan);
        if (encoding is not null && DelimitedText.CommentedRows(input.Bytes, encoding) is [string first, ..] commented)
        {
            notes.Warn(
                $"{commented.Count.Of("row")} that began with # went unread as comments, the first {LocationNames.Quote(first)}. "
                    + "If a name begins so, put it in quotes"
            );
        }

        if (LineList.Count(grid, scan, options, notes) is CountedRows counted)
        {
            return ReadCounted(counted, input.Name, options, notes);
        }

        if (grid.IsFull)
        {
            Grid sample = grid;
            grid = new Grid();
            grid.Reserve(input.Bytes.AsSpan().Count((byte)'\n'), sample);
            scan(grid);
        }

        return Interpret(grid, input.Name, options, notes);
    }

    private static CaseTable ReadGrid(Grid grid, string source, ReadOptions options, ReadingNotes notes) =>
        LineList.Count(LineList.FirstRows(grid.CopyTo), grid.CopyTo, options, notes, grid.DaysAddedToSerials)
            is CountedRows counted
            ? ReadCounted(counted, source, options, notes)
            : Interpret(grid, source, options, notes);

    private static CaseTable ReadWorkbook(InputSource input, ReadOptions options) =>
        SheetChoice.ReadOne(Workbook.Read(input.Bytes), options.Sheet, (name, grid) =>
            ReadGrid(grid, input.Name, options with { Sheet = name }, [$"sheet '{name}'"])
        );

    /// <summary>A line list's counts are a table of our own making, whose options leave nothing to guess.</summary>
    private static CaseTable ReadCounted(CountedRows counted, string source, ReadOptions options, ReadingNotes notes)
    {
        ReadingData reading = Begin(counted.Columns, options) with { LineList = counted.Layout };
        return Interpret(counted.Grid, source, counted.Options, notes) with { Choices = () => reading };
    }

    private static CaseTable Interpret(Grid grid, string source, ReadOptions options, ReadingNotes notes)
    {
        var sheet = new Sheet(Crosstab.Unfolded(grid, options, notes), options);
        string defaultName = DefaultLocation(source);
        CaseTable table = options.Saved is TableReading saved
            ? Apply(sheet, saved, defaultName, options, notes)
            : Guess(sheet, defaultName, options, notes);
        return table with
        {
            Source = source,
            Reading = string.Join("; ", notes.Distinct()),
            Warnings = [.. notes.Warnings.Distinct()],
            Contradiction = notes.Contradictions.Find(notes.Warnings.Contains),
        };
    }

    private static CaseTable Apply(
        Sheet sheet,
        TableReading saved,
        string defaultName,
        ReadOptions options,
        ReadingNotes notes
    )
    {
        if (saved.Data is not { Layout: Layout layout, Meaning: Meaning meaning } reading)
        {
            throw ReadingFit.Changed(options, "it is no longer a line list");
        }

        string counts = $"{meaning.Usual.Period.Counts}, each a {meaning.Measure}".ToLowerInvariant();
        notes.Add($"as {saved.Name} says: {counts}");
        Strands strands =
            layout.Kind == TableShape.ColumnForEachDate
                ? DatesAcrossLayout.Read(sheet, layout)
                : DatesDownLayout.Read(sheet, layout, notes);
        return new FeedReader(meaning, options, notes).ReadSaved(strands, defaultName) with { Choices = () => reading };
    }

    private static CaseTable Guess(Sheet sheet, string defaultName, ReadOptions options, ReadingNotes notes)
    {
        ReadingData reading = Begin(sheet.Signature(), options);
        Layout layout;
        Strands strands;
        if (sheet.HasDatesAcross)
        {
            layout = DatesAcrossLayout.Guess(sheet, options, notes);
            strands = DatesAcrossLayout.Read(sheet, layout);
        }
        else
        {
            (layout, strands) = DatesDownGuess.Read(sheet, options, notes);
        }

        (CaseTable table, MeaningGuess guess) = GuessMeaning(strands, defaultName, options, notes);
        return table with { Choices = () => reading with { Layout = layout, Meaning = guess.Whole() } };
    }

    private static (CaseTable Table, MeaningGuess Guess) GuessMeaning(
        Strands strands,
        string defaultName,
        ReadOptions options,
        ReadingNotes notes
    )
    {
        var guess = new MeaningGuess(strands, defaultName, options, notes);
        CaseTable table = new FeedReader(guess.Table, options, notes).Read(
            guess.Strands,
            guess,
            defaultName,
            guess.MeasureOn
        );
        var dated = new DatedGuess(guess, strands, options, other =>
            GuessMeaning(strands, defaultName, other, notes: []).Table
        );
        foreach (CaseFeed feed in table.AllFeeds)
        {
            feed.DatedGuess = dated;
        }

        return (table with { DatedGuess = dated }, guess);
    }

    private static ReadingData Begin(string[] columns, ReadOptions options) =>
        new()
        {
            FormatVersion = ReadingData.CurrentVersion,
            Sheet = options.Sheet,
            Encoding = options.Encoding,
            Columns = columns,
            Where = options.Where.DistinctBy(filter => filter.Key).ToDictionary(),
        };

    /// <summary>A table that names no place is called after its file.</summary>
    public static string DefaultLocation(string source)
    {
        string stem = Path.GetFileName(source).Split('.')[0];
        return stem == "" ? "all" : stem;
    }
}
