using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Hubs;

/// <summary>A hub's oracle output or target data, each outcome in its newest vintage and with all its digits.</summary>
internal sealed class OutcomeTable(string path, bool namesTargets, HubTargets hub, Remarks remarks)
{
    private readonly Dictionary<(string Target, string Place, DateOnly Date), Vintage<double>> numbers = [];
    private readonly Dictionary<Unit, Vintage<string>> categories = [];
    private readonly OrderedDictionary<(string Target, string Category), bool> listed = [];
    private Dictionary<(string Target, string Place), PeriodKind> rhythms = [];

    public string Path => path;

    /// <summary>If not, it is one series, whose target is the empty name.</summary>
    public bool NamesTargets => namesTargets;

    /// <summary>How many outcomes have two values in their newest vintage, and so are unknown.</summary>
    public int Disputed =>
        numbers.Values.Count(entry => entry.IsDisputed) + categories.Values.Count(entry => entry.IsDisputed);

    /// <summary>Null if the table has no locations, and no hub to say that it needs none.</summary>
    public static OutcomeTable? From(TargetTable table, HubTargets hub, Remarks remarks)
    {
        Sheet sheet = table.Sheet;
        var columns = new TaskColumns(sheet, table.Path, hub);
        if (!columns.HasPlace && hub.Config is null)
        {
            return null;
        }

        int origin = sheet.Find(hub.OriginColumns);
        int type = sheet.Find("output_type");
        int id = sheet.Find("output_type_id");
        var outcomes = new OutcomeTable(table.Path, columns.HasTarget, hub, remarks);
        foreach (int row in sheet.Rows)
        {
            (DateOnly end, DateOnly asOf, double value) = table.ReportOf(row);
            string target = columns.Target(row);
            string outputType = columns.Text(row, type);
            if (outputType == "pmf")
            {
                string category = columns.Text(row, id);
                outcomes.listed.TryAdd((target, category), true);
                if (value == 1)
                {
                    var unit = new Unit(
                        columns.Date(row, origin),
                        columns.Place(row),
                        target,
                        columns.Horizon(row),
                        end
                    );
                    Keep(outcomes.categories, unit, asOf, category);
                }
            }
            else if (outputType != "cdf")
            {
                Keep(outcomes.numbers, (target, columns.Place(row), end), asOf, value);
            }
        }

        var dates = outcomes.numbers.Keys.GroupBy(key => (key.Target, key.Place), key => key.Date);
        bool isOracle = sheet.Find("oracle_value") >= 0;
        outcomes.rhythms = dates
            .Where(own => own.Skip(1).Any())
            .ToDictionary(own => own.Key, own => RhythmOf([.. own.Order()], isOracle));
        return outcomes;
    }

    /// <summary>
    /// NaN if unknown. As for <c>submit</c>, a week may be dated by any of its days, and daily rows add up to it.
    /// </summary>
    public double Number(Unit unit)
    {
        string target = namesTargets ? unit.Target : "";
        Period period = hub.PeriodOf(unit);
        if (period.IsDay)
        {
            return On(unit.EndDate);
        }

        DateOnly[] days = Period.Day.Ends(period.StartOf(unit.EndDate), period.DaysIn(unit.EndDate));
        PeriodKind rhythm = rhythms.GetValueOrDefault((target, unit.Location), period.Kind);
        if (rhythm == PeriodKind.Day)
        {
            return days.Sum(On) / (hub.IsShare(unit) ? days.Length : 1);
        }

        DateOnly[] dated = Array.FindAll(days, day => numbers.ContainsKey((target, unit.Location, day)));
        if (rhythm != period.Kind || dated.Length == 0)
        {
            return double.NaN;
        }

        if (period.IsWeek && dated[^1] != unit.EndDate)
        {
            remarks.Warn(TargetSeries.WeeksAssumed(path, period));
        }

        return On(dated[^1]);

        double On(DateOnly day) =>
            numbers.GetValueOrDefault((target, unit.Location, day)) is { IsDisputed: false } known
                ? known.Value
                : double.NaN;
    }

    /// <summary>A category of change depends on where it is measured from, so it may have a round or horizon.</summary>
    public string? Category(Unit unit)
    {
        Unit anyRound = unit with { ReferenceDate = ScoreUnits.NoDate };
        Unit[] keys = [unit, unit.WithoutHorizon(), anyRound, anyRound.WithoutHorizon()];
        return keys.Select(categories.GetValueOrDefault).FirstOrDefault(entry => entry is { IsDisputed: false })?.Value;
    }

    /// <summary>In the order of the table's rows.</summary>
    public string[] Categories(string target) =>
        [.. listed.Keys.Where(key => key.Target == target).Select(key => key.Category)];

    /// <summary>An oracle's rows are answers already, whatever their dates.</summary>
    private static PeriodKind RhythmOf(DateOnly[] dates, bool isOracle) =>
        !isOracle && Rhythms.IsDaily(dates) ? PeriodKind.Day
        : Rhythms.PeriodOf(dates).IsMonth ? PeriodKind.Month
        : PeriodKind.Week;

    private static void Keep<TKey, T>(Dictionary<TKey, Vintage<T>> all, TKey key, DateOnly asOf, T value)
        where TKey : notnull
    {
        if (!all.TryGetValue(key, out Vintage<T>? known) || asOf > known.AsOf)
        {
            all[key] = new Vintage<T>(asOf, value, IsDisputed: false);
        }
        else if (asOf == known.AsOf && !EqualityComparer<T>.Default.Equals(value, known.Value))
        {
            all[key] = known with { IsDisputed = true };
        }
    }

    private sealed record Vintage<T>(DateOnly AsOf, T Value, bool IsDisputed);
}
