using System.CommandLine;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Data.Reading;

namespace FudanCcdc.Cli.Options;

/// <summary>The flags that say how to read a file, the same for every command.</summary>
internal sealed class InputFlags(Command command)
{
    public const string FileHelp =
        "A table of case counts: CSV, TSV, xlsx or parquet, also in gzip or zip, "
        + "as a path, a URL or - for stdin. Or a folder of its dated releases.";

    private readonly Option<string[]> locations = command.Texts("--location", "NAME", "Keep this location.");
    private readonly Option<DateOnly?> from = command.Date(
        "--from",
        "Ignore earlier dates. A daily file's cumulative counts start here."
    );
    private readonly Option<DateOnly?> to = command.Date("--to", "Ignore later dates.");
    private readonly Option<string?> dateColumn = command.Text(
        "--date-column",
        "NAME",
        "The column of dates, YEAR+WEEK or YEAR+MONTH."
    );
    private readonly Option<string?> locationColumn = command.Text(
        "--location-column",
        "NAME",
        "The column of location names, or columns if each column is a location."
    );
    private readonly Option<string?> countColumn = command.Text("--count-column", "NAME", "The column of counts.");
    private readonly Option<CountKind?> counts = command.Choice<CountKind>("--counts", "What the numbers count.");
    private readonly Option<Measure?> measure = command.Choice<Measure>(
        "--measure",
        "What kind of number each value is."
    );
    private readonly Option<string[]> where = command.Texts(
        "--where",
        "COLUMN=VALUE",
        "Keep only rows with this value."
    );
    private readonly Option<string[]> sumOver = command.Texts(
        "--sum-over",
        "COLUMN",
        "Add up rows that differ in this column."
    );
    private readonly Option<RepeatedRows?> repeated = command.Choice<RepeatedRows>(
        "--repeated",
        "What to do with rows of one location and date."
    );
    private readonly Option<AbsentPeriods?> absent = command.Choice<AbsentPeriods>(
        "--absent",
        "What a day, week or month with no row is."
    );
    private readonly Option<int?> dropLast = command.Whole(
        "--drop-last",
        0,
        365,
        "Ignore each location's last N days, which are still incomplete."
    );
    private readonly Option<string?> sheet = command.Text("--sheet", "NAME", "The sheet of a workbook.");
    private readonly Option<string?> encoding = command.Text(
        "--encoding",
        "NAME",
        "The text encoding, such as windows-1250."
    );
    private readonly Option<DateOrder?> dateOrder = command.Choice<DateOrder>(
        "--date-order",
        "How to read 01/02/2021."
    );
    private readonly Option<DecimalMark?> decimalMark = command.Choice<DecimalMark>(
        "--decimal",
        "The decimal mark; the other separates thousands."
    );
    private readonly Option<WeekSystem?> weeks = command.Choice<WeekSystem>("--weeks", "How weeks are numbered.");
    private readonly Option<WeekDate?> weekDate = command.Choice<WeekDate>(
        "--week-date",
        "Which day of its week a weekly count's date is."
    );

    private readonly Option<int?> seasonStart = command.Whole(
        "--season-start",
        1,
        53,
        "The first week or month of a season that is named for its first year."
    );
    private readonly Option<int?> seasonEnd = command.Whole(
        "--season-end",
        1,
        53,
        "The last week or month of a season that is named for its second year."
    );

    private readonly Option<string[]> missing = command.Texts(
        "--missing",
        "TEXT",
        "A mark for an unknown or suppressed number, such as '<5'."
    );
    private readonly Option<string?> reading = command.Text(
        "--reading",
        "FILE",
        "A reading from data --save-reading, to use in place of guessing."
    );

    private readonly Option<LaterReports?> reports = command.Choice<LaterReports>(
        "--reports",
        "What a date's later reports do to its earlier ones."
    );

    private enum LaterReports
    {
        Add,
        Replace,
    }

    public ReadOptions Read(ParseResult parsed) =>
        new()
        {
            Locations = parsed.GetValue(locations) ?? [],
            From = parsed.GetValue(from),
            To = parsed.GetValue(to),
            DateColumn = parsed.GetValue(dateColumn),
            LocationColumn = parsed.GetValue(locationColumn),
            CountColumn = parsed.GetValue(countColumn),
            Counts = parsed.GetValue(counts),
            Measure = parsed.GetValue(measure),
            Where =
            [
                .. (parsed.GetValue(where) ?? []).Select(text =>
                    text.Split('=', 2) is [var column, var value]
                        ? KeyValuePair.Create(column, value.Trim())
                        : throw Flags.Refusal(where.Name, text, "COLUMN=VALUE")
                ),
            ],
            SumOver = parsed.GetValue(sumOver) ?? [],
            Repeated = parsed.GetValue(repeated),
            Absent = parsed.GetValue(absent),
            DropLast = parsed.GetValue(dropLast) ?? 0,
            Sheet = parsed.GetValue(sheet),
            Encoding = parsed.GetValue(encoding),
            DateOrder = parsed.GetValue(dateOrder),
            Decimal = parsed.GetValue(decimalMark),
            Weeks = parsed.GetValue(weeks),
            WeekDate = parsed.GetValue(weekDate),
            SeasonStart = parsed.GetValue(seasonStart),
            SeasonEnd = parsed.GetValue(seasonEnd),
            ReportsAddUp = parsed.GetValue(reports) is LaterReports later ? later == LaterReports.Add : null,
            Missing = parsed.GetValue(missing) ?? [],
            Saved = parsed.GetValue(reading) is string path ? TableReading.Open(path) : null,
        };
}
