using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Hubs;

/// <summary>Reads a table of model output as teams write it, and gathers its rows by what they forecast.</summary>
internal static class TeamTable
{
    /// <summary>Enough for any level, and few enough to make 0.15000000000000002 and a 32-bit 0.15 the same.</summary>
    private const int LevelDecimals = 6;

    public static IEnumerable<GivenRows> Read(Sheet table, string source, HubTargets hub)
    {
        var columns = new TaskColumns(table, source, hub);
        int origin = Needed(hub.OriginColumns);
        int type = Needed(["output_type"]);
        int id = Needed(["output_type_id"]);
        int value = Needed(["value"]);
        int end = hub.Config is null ? Needed(hub.DateColumns) : table.Find(hub.DateColumns);
        if (!columns.HasTarget && hub.OnlyTarget is null)
        {
            throw Missing("target");
        }

        if (!columns.HasPlace && hub.Config is null)
        {
            throw Missing("location");
        }

        var units = new OrderedDictionary<Unit, GivenRows>();
        foreach (int row in table.Rows)
        {
            Unit unit = UnitOf(row);
            if (!units.TryGetValue(unit, out GivenRows? given))
            {
                given = new GivenRows(unit);
                units[unit] = given;
            }

            AddTo(given, row);
        }

        return units.Values;

        Unit UnitOf(int row)
        {
            var unit = new Unit(
                columns.Date(row, origin),
                columns.Place(row),
                columns.HasTarget ? columns.Target(row) : hub.OnlyTarget!,
                columns.Horizon(row),
                columns.Date(row, end)
            );
            if (unit.ReferenceDate == ScoreUnits.NoDate)
            {
                throw columns.Bad(row, origin, "a date such as 2021-03-08");
            }

            bool needsDate = !unit.IsDated() && unit.Horizon != ScoreUnits.NoHorizon;
            return needsDate ? unit with { EndDate = hub.EndOf(unit) ?? ScoreUnits.NoDate } : unit;
        }

        void AddTo(GivenRows given, int row)
        {
            double amount = columns.Number(row, value);
            switch (columns.Text(row, type))
            {
                case "quantile":
                    double level = Math.Round(columns.Number(row, id), LevelDecimals);
                    if (level is not (>= 0 and <= 1))
                    {
                        throw columns.Bad(row, id, "a quantile level from 0 to 1");
                    }

                    given.Levels.Add((level, amount));
                    break;
                case "pmf":
                    given.Categories.Add((columns.Text(row, id), amount));
                    break;
                case "sample":
                    given.Samples.Add(amount);
                    break;
                case "median" or "point":
                    given.Medians.Add((0.5, amount));
                    break;
                case "mean":
                    given.Means.Add((0.5, amount));
                    break;
            }
        }

        int Needed(IReadOnlyList<string> names) =>
            table.Find(names) is >= 0 and int column ? column : throw Missing(names[0]);

        InputException Missing(string name) =>
            new(
                $"{source}: there is no column '{name}'. A forecast table has the columns reference_date,target,"
                    + $"{ModelTask.HorizonColumn},location,target_end_date,output_type,output_type_id,value."
            );
    }
}
