using FudanCcdc.Pipeline.Features;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>The period that a forecast counts cases over.</summary>
public enum TargetPeriod
{
    /// <summary>Days: the targets <c>day inc case</c> and <c>cum case</c>.</summary>
    Daily,

    /// <summary>A weekly file's own weeks, or else Sunday to Saturday: the target <c>wk inc case</c>.</summary>
    Weekly,

    /// <summary>A monthly file's calendar months: the target <c>month inc case</c>.</summary>
    Monthly,
}

/// <summary>How many periods ahead to forecast.</summary>
internal sealed record Horizon(Period Period, int Count)
{
    /// <summary>The furthest that a month is forecast past the last report.</summary>
    public const int MostMonths = 12;

    public const int MostWeeks = 26;
    public const int MostDays = 28;
    private const int UsualMonths = 3;

    /// <summary>Whether a location is forecast as far as its model reaches, even if that falls short.</summary>
    public bool MayFallShort { get; private init; }

    /// <summary>Whether later periods are forecast too, up to 28 days or else a year, for the paths.</summary>
    public bool RunsOn { get; init; }

    /// <summary>Whether paths will be drawn for all places together, whichever of them are chosen.</summary>
    public bool IsJoint { get; init; }

    /// <summary>Whether it needs more weeks than a forecaster of the next few gives.</summary>
    public bool IsFar => Period.IsWeek && Count > Usual.Count;

    /// <summary>The weeks to forecast, if more than the next few. A late feed's first ones lie before the reference date.</summary>
    public int? FarLeads =>
        !Period.IsWeek ? null
        : RunsOn ? Period.InYear
        : IsFar ? Math.Min(Period.InYear, Count + Usual.Count)
        : null;

    /// <summary>The most periods that can be asked for.</summary>
    public int Longest =>
        Period.Kind switch
        {
            PeriodKind.Day => MostDays,
            PeriodKind.Week => MostWeeks,
            _ => MostMonths,
        };

    /// <summary>The target that counts new cases.</summary>
    public string Target => TargetNames.Of(Period);

    /// <summary>The same up to four weeks, and with nothing for paths.</summary>
    public Horizon Near => new(Period, IsFar ? Usual.Count : Count);

    /// <summary>The default: 28 days, 4 weeks or 3 months.</summary>
    public Horizon Usual => this with { Count = Period.IsMonth ? UsualMonths : MostDays / Period.UsualDays };

    /// <summary>A weekly or monthly file keeps its own periods, unless others are asked for.</summary>
    public static Horizon Choose(TargetPeriod? target, int? count, CaseTable data)
    {
        bool isMonthly = data.Period.IsMonth;
        if (target is not null && isMonthly != (target == TargetPeriod.Monthly))
        {
            throw new InputException(
                $"{data.Source}: monthly targets and monthly counts go only with each other. Leave out --target."
            );
        }

        bool hasOwnWeeks = data.Feeds[0].Latest.Kind == CountKind.Weekly;
        Period period = target switch
        {
            _ when isMonthly => Period.Month,
            not TargetPeriod.Daily when hasOwnWeeks => data.CommonestWeek(),
            TargetPeriod.Weekly => Period.Week,
            _ => Period.Day,
        };
        Horizon usual = new Horizon(period, 1).Usual;
        int most = usual.Longest;
        if (count < 1 || count > most)
        {
            throw new InputException(
                $"--horizon {count} is out of range: give 1 to {most} {period.Name}s"
                    + (period.IsDay ? $", or up to {MostWeeks} weeks with --target weekly." : ".")
            );
        }

        return usual with
        {
            Count = count ?? usual.Count,
        };
    }

    /// <summary>All that a model forecasts, for a hub to choose from.</summary>
    public static Horizon AsFarAsModelsReach(Period period) =>
        new(period, period.IsDay ? Targets.LongestLead : period.InYear) { MayFallShort = true };

    /// <summary>Horizon 1 is the first period that ends on or after the reference date.</summary>
    public DateOnly EndDate(DateOnly referenceDate, int step) => Period.EndOf(referenceDate, step - 1);

    public int StepOf(DateOnly referenceDate, DateOnly end) => Period.Between(referenceDate, end) + 1;

    /// <summary>The last day that must be in reach. Weeks past the first four can always follow them.</summary>
    public DateOnly NearEnd(DateOnly referenceDate) => EndDate(referenceDate, Near.Count);

    /// <summary>The furthest that such a day may lie from a last report.</summary>
    public DateOnly ReachFrom(DateOnly lastDay) =>
        Period.IsMonth ? Period.EndOf(lastDay, MostMonths) : lastDay.AddDays(Targets.LongestLead);

    public bool IsReachedFrom(DateOnly lastDay, DateOnly referenceDate) =>
        MayFallShort || NearEnd(referenceDate) <= ReachFrom(lastDay);
}
