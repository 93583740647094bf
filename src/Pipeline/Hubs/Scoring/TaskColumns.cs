using FudanCcdc.Pipeline.Evaluation;

namespace FudanCcdc.Pipeline.Hubs;

/// <summary>Reads the task ids of a table of forecasts or outcomes, under any of their usual names.</summary>
internal sealed class TaskColumns(Sheet sheet, string source, HubTargets hub)
{
    private readonly int[] target = sheet.Find("target") is >= 0 and int named
        ? [named]
        : Present(sheet, hub.TargetColumns);
    private readonly int[] place = Present(sheet, hub.PlaceColumns);
    private readonly int horizon = sheet.Find(ModelTask.HorizonColumn);

    public bool HasTarget => target.Length > 0;

    public bool HasPlace => place.Length > 0;

    /// <summary>Empty for a column that is absent, and for NA.</summary>
    public string Text(int row, int column) =>
        sheet.Text(row, column) is not ListedValues.NotApplicable and string text ? text : "";

    public string Target(int row) => Joined(row, target, " ");

    /// <summary>The location, then any other task id that divides it, such as an age group. NA is Namibia.</summary>
    public string Place(int row) => place.Length == 1 ? sheet.Text(row, place[0]) : Joined(row, place, " / ");

    public int Horizon(int row)
    {
        double value = Number(row, horizon);
        if (double.IsNaN(value))
        {
            return ScoreUnits.NoHorizon;
        }

        bool isWhole = double.IsInteger(value) && Math.Abs(value) <= short.MaxValue;
        return isWhole ? (int)value : throw Bad(row, horizon, "a horizon");
    }

    /// <summary>NaN for an empty cell.</summary>
    public double Number(int row, int column)
    {
        if (IsMissing(row, column))
        {
            return double.NaN;
        }

        return sheet.Grid[row, column].Number.DotDecimal is not double.NaN and double value
            ? value
            : throw Bad(row, column, "a number");
    }

    /// <summary><see cref="ScoreUnits.NoDate"/> for an empty cell.</summary>
    public DateOnly Date(int row, int column)
    {
        if (IsMissing(row, column))
        {
            return ScoreUnits.NoDate;
        }

        (DateOnly? dayFirst, DateOnly? monthFirst) = sheet.Grid[row, column].Date;
        return dayFirst is DateOnly date && date == monthFirst
            ? date
            : throw Bad(row, column, "a date such as 2021-03-08");
    }

    public InputException Bad(int row, int column, string wanted) =>
        new($"{source}, {sheet.BadCell(row, column, $"is not {wanted}. Correct the row.").Message}");

    private static int[] Present(Sheet sheet, IEnumerable<string> names) =>
        [.. names.Select(name => sheet.Find(name)).Where(column => column >= 0)];

    private bool IsMissing(int row, int column) => column < 0 || sheet.Grid[row, column].IsMissing;

    private string Joined(int row, int[] columns, string separator) =>
        columns.Length == 1
            ? Text(row, columns[0])
            : string.Join(separator, columns.Select(column => Text(row, column)).Where(text => text != ""));
}
