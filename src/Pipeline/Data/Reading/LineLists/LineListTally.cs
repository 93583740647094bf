using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Counts a line list's rows by place, date and date of report, as they pass.</summary>
internal sealed class LineListTally : IRowSink
{
    /// <summary>Stands between the year and the week of a list that gives them apart.</summary>
    public const char YearSeparator = '|';

    /// <summary>Times of day make each cell different, so the texts that are remembered must be capped.</summary>
    private const int MostTextsRemembered = 100_000;

    private const int MostCasesInRow = 1_000_000;

    private readonly Sheet sample;
    private readonly LineListDates dates;
    private readonly int[] placeColumns;
    private readonly (int Column, string Value)[] filters;
    private readonly bool[] isNeeded;
    private readonly string[] cells;
    private readonly HashSet<string> texts = [];
    private readonly Dictionary<string, int> placeOfText = [];
    private readonly Dictionary<string, Cell> dayOfText = [];
    private readonly Dictionary<(DateReadings, DateOnly?), Cell> days = [];
    private readonly Cell noDay = new("", 0);
    private readonly XxHash3 rowHash = new();
    private readonly HashSet<ulong> rowsSeen = [];
    private readonly HashSet<(int Column, string Name)> mixedValues = [];
    private readonly SortedSet<string> marksOfNoCase = [];
    private readonly HashSet<ulong> idsSeen = [];
    private int copies;
    private int namesakes;
    private int noCases;
    private int row;
    private int column;
    private bool hasText;

    public LineListTally(Sheet sample, LineListDates dates, LineListRows rows, int[] placeColumns, ReadOptions options)
    {
        Rows = rows;
        this.sample = sample;
        this.dates = dates;
        this.placeColumns = placeColumns;
        filters = [.. options.Where.Select(filter => (sample.Column(filter.Key, "--where"), filter.Value))];
        int[] needed =
        [
            dates.Event,
            dates.Report ?? dates.Year ?? dates.Event,
            .. placeColumns,
            rows.Cases ?? dates.Event,
            rows.Id ?? dates.Event,
            .. rows.Statuses,
            .. rows.Mixed,
            .. filters.Select(filter => filter.Column),
        ];
        isNeeded = [.. sample.Columns.Select(needed.Contains)];
        cells = [.. sample.Columns.Select(_ => "")];
    }

    public LineListRows Rows { get; }

    /// <summary>Each combination of the place columns' values.</summary>
    public List<string[]> Places { get; } = [];

    /// <summary>Dates stay as cells, because only all of them together tell whether day or month comes first.</summary>
    public Dictionary<(int Place, Cell Event, Cell Report), int> Cases { get; } = [];

    public void Add(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        hasText |= !text.IsEmpty;
        if (Rows.Id is not null && !text.IsEmpty)
        {
            rowHash.Append(MemoryMarshal.AsBytes<int>([column, text.Length]));
            rowHash.Append(MemoryMarshal.AsBytes(text));
        }

        if (column < cells.Length && isNeeded[column])
        {
            cells[column] = Shared(text);
        }

        column++;
    }

    public void EndRow()
    {
        bool repeatsHeader = cells[dates.Event] == sample.Headers[dates.Event];
        if (row > sample.HeaderRow && hasText && !repeatsHeader && PassesFilters() && CasesOfRow() is > 0 and int cases)
        {
            NoteMixedValues();
            Cell report = dates.Report is int reported ? DayIn(cells[reported]) : noDay;
            string happened = dates.Year is int year
                ? cells[year] + YearSeparator + cells[dates.Event]
                : cells[dates.Event];
            CollectionsMarshal.GetValueRefOrAddDefault(Cases, (Place(), DayIn(happened), report), out _) += cases;
        }

        Array.Fill(cells, "");
        rowHash.Reset();
        column = 0;
        hasText = false;
        row++;
        Limits.Check(row, Limits.Rows, "rows");
    }

    public void CheckFilters()
    {
        if (Cases.Count == 0 && filters is [(int filtered, string value), ..])
        {
            string values = LocationNames.Some([.. sample.Cells(filtered).Select(cell => cell.Text).Distinct()]);
            throw new InputException(
                $"--where {sample.Headers[filtered]}={value} leaves no row. That column has {values}."
            );
        }
    }

    /// <summary>Says which rows were not counted, and which were added up on no evidence.</summary>
    public void Explain(ReadingNotes notes)
    {
        if (copies > 0)
        {
            notes.Warn(
                $"{copies.Of("row")} that repeat an earlier one whole, with its "
                    + $"'{sample.Headers[Rows.Id!.Value]}', left out"
            );
        }

        if (namesakes > 0)
        {
            notes.Warn(
                $"{namesakes.Of("row")} with an earlier row's '{sample.Headers[Rows.Id!.Value]}' and other "
                    + "values counted as new cases. If they are updates, remove the earlier ones"
            );
        }

        if (noCases > 0)
        {
            notes.Warn(
                $"{noCases.Of("row")} marked {LocationNames.Some([.. marksOfNoCase])} left out (--sum-over "
                    + "their column keeps them)"
            );
        }

        foreach (
            IGrouping<int, string> named in mixedValues
                .GroupBy(one => one.Column, one => one.Name)
                .Where(named => named.Count() > 1)
        )
        {
            string header = sample.Headers[named.Key];
            notes.Warn(
                $"rows of {LocationNames.Some([.. named])} in '{header}' were added up. Keep one with --where "
                    + $"'{header}=VALUE', "
                    + $"forecast each with --location-column '{header}', or give --sum-over '{header}'"
            );
        }
    }

    private int CasesOfRow()
    {
        if (Rows.Id is int id && cells[id] != "" && !rowsSeen.Add(rowHash.GetCurrentHashAsUInt64()))
        {
            copies++;
            return 0;
        }

        if (
            Rows.Id is int same
            && cells[same] != ""
            && !idsSeen.Add(XxHash3.HashToUInt64(MemoryMarshal.AsBytes(cells[same].AsSpan())))
        )
        {
            namesakes++;
        }

        foreach (int status in Rows.Statuses)
        {
            if (LineListRows.IsNoCase(cells[status]))
            {
                marksOfNoCase.Add(cells[status]);
                noCases++;
                return 0;
            }
        }

        if (Rows.Cases is not int counted)
        {
            return 1;
        }

        double cases = RunningTotals.AsCount(new Cell(cells[counted], code: 1));
        return double.IsInteger(cases) && cases is >= 0 and <= MostCasesInRow
            ? (int)cases
            : throw new InputException(
                $"row {row + 1}, column '{sample.Headers[counted]}': {LocationNames.Quote(cells[counted])} is "
                    + "no number of cases. "
                    + $"Correct it, or give --count-column {LineList.CountRows} if each row is one."
            );
    }

    private void NoteMixedValues()
    {
        foreach (int named in Rows.Mixed)
        {
            if (cells[named] != "" && mixedValues.Count < MostTextsRemembered)
            {
                mixedValues.Add((named, cells[named]));
            }
        }
    }

    private bool PassesFilters()
    {
        foreach ((int filtered, string value) in filters)
        {
            if (!cells[filtered].Equals(value, StringComparison.OrdinalIgnoreCase))
            {
                return false;
            }
        }

        return true;
    }

    private string Shared(ReadOnlySpan<char> text)
    {
        if (texts.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out string? known))
        {
            return known;
        }

        if (texts.Count == MostTextsRemembered)
        {
            texts.Clear();
            dayOfText.Clear();
        }

        string fresh = text.ToString();
        texts.Add(fresh);
        return fresh;
    }

    private int Place()
    {
        string[] place = Array.ConvertAll(placeColumns, placed => cells[placed]);
        string key = string.Join('\n', place);
        if (placeOfText.TryAdd(key, Places.Count))
        {
            Places.Add(place);
            Limits.Check(Places.Count, Limits.Locations, "locations");
        }

        return placeOfText[key];
    }

    /// <summary>One cell stands for all texts that mean the same day.</summary>
    private Cell DayIn(string text)
    {
        if (!dayOfText.TryGetValue(text, out Cell? day))
        {
            var cell = new Cell(text, days.Count + 1);
            (DateReadings, DateOnly?) meaning = (cell.Date, cell.IsDate ? null : SerialDates.Of(cell));
            day = dates.AreWeekNumbers || days.TryAdd(meaning, cell) ? cell : days[meaning];
            dayOfText[text] = day;
        }

        return day;
    }
}
