using System.Runtime.InteropServices;

namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Counts a line list's rows by place, date and date of report, as they pass.</summary>
internal sealed class LineListTally : IRowSink
{
    /// <summary>Stands between the year and the week of a list that gives them apart.</summary>
    public const char YearSeparator = '|';

    /// <summary>Times of day make each cell different, so the texts that are remembered must be capped.</summary>
    private const int MostTextsRemembered = 100_000;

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
    private int row;
    private int column;
    private bool hasText;

    public LineListTally(Sheet sample, LineListDates dates, int[] placeColumns, ReadOptions options)
    {
        this.sample = sample;
        this.dates = dates;
        this.placeColumns = placeColumns;
        filters = [.. options.Where.Select(filter => (sample.Column(filter.Key, "--where"), filter.Value))];
        int[] needed =
        [
            dates.Event,
            dates.Report ?? dates.Year ?? dates.Event,
            .. placeColumns,
            .. filters.Select(filter => filter.Column),
        ];
        isNeeded = [.. sample.Columns.Select(needed.Contains)];
        cells = [.. sample.Columns.Select(_ => "")];
    }

    /// <summary>Each combination of the place columns' values.</summary>
    public List<string[]> Places { get; } = [];

    /// <summary>Dates stay as cells, because only all of them together tell whether day or month comes first.</summary>
    public Dictionary<(int Place, Cell Event, Cell Report), int> Cases { get; } = [];

    public void Add(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        hasText |= !text.IsEmpty;
        if (column < cells.Length && isNeeded[column])
        {
            cells[column] = Shared(text);
        }

        column++;
    }

    public void EndRow()
    {
        bool repeatsHeader = cells[dates.Event] == sample.Headers[dates.Event];
        if (row > sample.HeaderRow && hasText && !repeatsHeader && PassesFilters())
        {
            Cell report = dates.Report is int reported ? DayIn(cells[reported]) : noDay;
            string happened = dates.Year is int year
                ? cells[year] + YearSeparator + cells[dates.Event]
                : cells[dates.Event];
            CollectionsMarshal.GetValueRefOrAddDefault(Cases, (Place(), DayIn(happened), report), out _)++;
        }

        Array.Fill(cells, "");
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
