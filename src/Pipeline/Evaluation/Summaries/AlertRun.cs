using FudanCcdc.Pipeline.Alerts;

namespace FudanCcdc.Pipeline.Evaluation;

/// <summary>All that the table and the page of an <c>alerts</c> run need.</summary>
/// <param name="Source">The input's name.</param>
/// <param name="Period">What was judged.</param>
/// <param name="First">The last day of the first period.</param>
/// <param name="Last">That of the newest.</param>
/// <param name="Limit">The chance under which an alarm is raised.</param>
/// <param name="Rows">By location and then date.</param>
internal sealed record AlertRun(
    string Source,
    Period Period,
    DateOnly First,
    DateOnly Last,
    double Limit,
    Judgement[] Rows
)
{
    /// <summary>The least likely first, and of equals the largest.</summary>
    public Judgement[] Alarms { get; } =
    [.. Rows.Where(row => row.IsAlarm).OrderBy(row => row.Chance).ThenByDescending(row => row.Excess)];

    /// <summary>How many alarms so many periods raise with no outbreak.</summary>
    public double ByChance => Limit * Rows.Length;

    public required ValueLabel Label { get; init; }

    /// <summary>What the page calls a location, where that is not its code.</summary>
    public required Dictionary<string, string> Names { get; init; }

    public required Annex Annex { get; init; }

    public required string[] Notices { get; init; }

    /// <summary>A longer stretch of each series that is drawn, in the order of their first alarms.</summary>
    public Judgement[][] Curves { get; init; } = [];
}
