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

    private const int MostDays = 28;
    private const int UsualMonths = 3;

    /// <summary>Whether a location is forecast as far as its model reaches, even if that falls short.</summary>
    public bool MayFallShort { get; private init; }

    /// <summary>The target that counts new cases.</summary>
    public string Target => TargetNames.Of(Period);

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
        int most = isMonthly ? MostMonths : usual.Count;
        if (count < 1 || count > most)
        {
            throw new InputException($"--horizon {count} is out of range: give 1 to {most} {period.Name}s.");
        }

        return usual with
        {
            Count = count ?? usual.Count,
        };
    }

    /// <summary>All that a model forecasts, for a hub to choose from.</summary>
    public static Horizon AsFarAsModelsReach(Period period) => new(period, Targets.LongestLead) { MayFallShort = true };

    /// <summary>Horizon 1 is the first period that ends on or after the reference date.</summary>
    public DateOnly EndDate(DateOnly referenceDate, int step) => Period.EndOf(referenceDate, step - 1);

    public int StepOf(DateOnly referenceDate, DateOnly end) => Period.Between(referenceDate, end) + 1;

    /// <summary>The furthest day that is forecast from a last report.</summary>
    public DateOnly ReachFrom(DateOnly lastDay) =>
        Period.IsMonth ? Period.EndOf(lastDay, MostMonths) : lastDay.AddDays(Targets.LongestLead);

    public bool IsReachedFrom(DateOnly lastDay, DateOnly referenceDate) =>
        MayFallShort || EndDate(referenceDate, Count) <= ReachFrom(lastDay);
}
