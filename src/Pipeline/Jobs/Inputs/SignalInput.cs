namespace FudanCcdc.Pipeline.Jobs;

/// <summary>Reads a job's companion signals.</summary>
internal static class SignalInput
{
    /// <summary>Each costs about as much as a forecast, and more of them leave too little evidence for each.</summary>
    public const int Most = 8;

    /// <summary>The counts with their signals.</summary>
    public static CaseTable Read(CaseInput counts, ReadOptions reading, IReadOnlyList<Signal> signals, RunLog log)
    {
        if (signals.Count > Most)
        {
            throw new InputException(
                $"there are {signals.Count} signals, and {Most} is the limit. Give those that follow the counts best."
            );
        }

        CaseTable data = counts.Read(reading, log);
        return data with
        {
            Signals =
            [
                .. Tables(counts, reading, signals, log)
                    .Select(
                        (table, index) => Checked(new SignalTable(NameOf(signals, index, table), table), data, log)
                    ),
            ],
        };
    }

    /// <summary>A column of the counts' own table is read with their flags, and another table with none.</summary>
    public static IEnumerable<CaseTable> Tables(
        CaseInput counts,
        ReadOptions reading,
        IReadOnlyList<Signal> signals,
        RunLog log
    ) =>
        signals.Select(signal =>
            signal switch
            {
                { Table: CaseInput table } => table.Read(
                    new ReadOptions
                    {
                        CountColumn = signal.Column,
                        To = reading.To,
                        IsOfSignal = true,
                    },
                    log
                ),
                { Column: string column } when reading.Saved is null => counts.Read(
                    reading with
                    {
                        CountColumn = column,
                        Counts = null,
                        Measure = null,
                        IsOfSignal = true,
                    },
                    log
                ),
                { Column: string column } => counts.Read(
                    new ReadOptions
                    {
                        CountColumn = column,
                        Where = [.. reading.Saved.Data.Where],
                        Sheet = reading.Saved.Data.Sheet,
                        IsOfSignal = true,
                        To = reading.To,
                    },
                    log
                ),
                _ => throw new InputException("a signal needs a table or a column. Give one of them."),
            }
        );

    private static string NameOf(IReadOnlyList<Signal> signals, int index, CaseTable table)
    {
        Signal signal = signals[index];
        if (signal.Column is string column && signals.Count(other => other.Column == column) == 1)
        {
            return column;
        }

        return signal.Table?.Source is null
            ? $"signal {index + 1}"
            : CaseReader.DefaultLocation(Path.TrimEndingDirectorySeparator(table.Source));
    }

    private static SignalTable Checked(SignalTable signal, CaseTable data, RunLog log)
    {
        CaseTable table = signal.Table;
        if (table.Period.IsMonth && !data.Period.IsMonth)
        {
            throw new InputException(
                $"{table.Source}: a monthly signal says nothing of single weeks. Give one by week or by day."
            );
        }

        string[] locations = [.. data.AllFeeds.Select(feed => feed.Location)];
        string[] lacking =
        [
            .. locations.Zip(signal.FeedsOf(locations)).Where(pair => pair.Second < 0).Select(pair => pair.First),
        ];
        if (lacking.Length == locations.Length && table.AllFeeds.Count > 1)
        {
            throw new InputException(
                $"{table.Source}: it has {LocationNames.Some([.. table.AllFeeds.Select(feed => feed.Location)])}, "
                    + $"and none of the locations of {data.Source}, such as {LocationNames.Quote(locations[0])}. "
                    + "Give them the same names."
            );
        }

        if (lacking.Length == locations.Length)
        {
            log.Note($"{table.Source}: its one series is taken as a signal for the whole of {data.Source}.");
        }
        else if (lacking.Length > 0)
        {
            log.Note(
                $"{table.Source}: it lacks {LocationNames.Some(lacking)}, which get only what it shows elsewhere."
            );
        }

        return signal;
    }
}
