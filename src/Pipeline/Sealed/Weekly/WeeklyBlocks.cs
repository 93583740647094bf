using FudanCcdc.Pipeline.Features;
using FudanCcdc.Pipeline.Fits;
using Column = FudanCcdc.Pipeline.Sealed.FeatureColumn<FudanCcdc.Pipeline.Sealed.WeeklyView>;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>An input that the LSTM gets at each step. Its formula is given the number of weeks back.</summary>
internal sealed record StepColumn(string Name, Func<WeeklyView, int, float> Formula);

/// <summary>
/// A group of a weekly network's inputs. Its name and columns are part of the model format: a new definition needs a
/// new name.
/// </summary>
internal sealed record WeeklyBlock(string Name, StepColumn[] EachWeek, Column[] Context);

/// <summary>The inputs of the weekly networks. Each formula's factor brings its column to about ±1.</summary>
internal static class WeeklyBlocks
{
    private const float UsualLogLevel = 4;

    /// <summary>The leads at which a projection is shown to the network.</summary>
    private static readonly int[] ShownLeads = [1, 2, 4];

    public static WeeklyBlock Counts { get; } =
        new(
            "counts",
            [
                new("growth", (view, back) => 2.5f * view.Own.Growth(back)),
                new("to_latest", (view, back) => view.Own.ToLatest(back)),
                new("level", (view, back) => (view.History.Log(back) - UsualLogLevel) / 2),
                new("unknown", (view, back) => view.History.IsKnown(back) ? 0 : 1),
            ],
            [
                .. Levels("own", view => view.Own),
                new("counting_noise", view => 3 / MathF.Sqrt(2 + (float)view.History.Latest)),
                new("revision_error", view => 8 * view.History.RevisionError),
                new("years_seen", view => MathF.Log(Math.Min(view.History.Length, 156) / 52f)),
                new("growth_1_back", view => 2.5f * view.Own.Growth(1)),
                new("to_latest_4_back", view => view.Own.ToLatest(4)),
            ]
        );

    public static WeeklyBlock Season { get; } =
        new(
            "season",
            [
                new("usual_growth", (view, back) => 4 * view.Own.UsualGrowth(back)),
                new("christmas", (view, back) => 2.5f * Christmas(view.History, -back)),
            ],
            [
                .. EarlierYears("own", view => view.Own),
                .. Enumerable
                    .Range(-2, 8)
                    .Where(lead => lead != 0)
                    .Select(lead => new Column($"christmas_in_{lead}", view => 2.5f * Christmas(view.History, lead))),
                new("year_sine", view => (float)Math.Sin(AngleInYear(view))),
                new("year_cosine", view => (float)Math.Cos(AngleInYear(view))),
            ]
        );

    public static WeeklyBlock Others { get; } =
        new(
            "others",
            [
                new("growth", (view, back) => 4 * view.Others.Growth(back)),
                new("to_latest", (view, back) => view.Others.ToLatest(back)),
                new("alike_growth", (view, back) => 4 * view.Alike.Growth(back)),
            ],
            [
                .. Levels("others", view => view.Others),
                new("places", view => MathF.Log(1 + Math.Min(view.OtherPlaces, 50)) / 2),
                new("size_to_others", view => view.OtherPlaces == 0 ? 0 : 0.5f * view.File.RelativeSize(view.History)),
                new("growth_1_back", view => 4 * view.Others.Growth(1)),
                new("alike_to_mean", view => 0.7f * view.Alike.ToMean),
            ]
        );

    /// <summary>What the other places did at this point of earlier years.</summary>
    public static WeeklyBlock OthersSeason { get; } =
        new(
            "others_season",
            [new("usual_growth", (view, back) => 4 * view.Others.UsualGrowth(back))],
            EarlierYears("others", view => view.Others)
        );

    /// <summary>
    /// The nonlocal model: fitted to this place, to the pooled curve, and with a seasonal β to every year.
    /// </summary>
    public static WeeklyBlock Nonlocal { get; } =
        new(
            "nonlocal",
            [],
            [
                .. RateColumns.Of<WeeklyView>(
                    view => view.Fits.Nonlocal.Rates,
                    view => view.File.Fitter.IncubationDays
                ),
                new("fitted", view => 3 * view.ToLatest(view.Fits.Nonlocal.Fitted[^1])),
                new("projected_2", view => view.ToLatest(view.Fits.Nonlocal.Projected[1])),
                new("pooled_log_ell", view => RateColumns.Isolation(view.File.Fits.Nonlocal.Rates)),
                .. ShownLeads.Select(lead => new Column($"seasonal_projected_{lead}", view =>
                    4 * view.ToLatest(view.SeasonalPath[lead - 1]) / lead
                )),
                new("seasonal_beta", view => 4 * (float)view.File.Transmission.SeasonalGrowth(0)),
                new("seasonal_explained", view => 3 * (float)view.File.Transmission.Explained),
            ]
        );

    /// <summary>The multi-chain model, fitted to this place and to the pooled curve.</summary>
    public static WeeklyBlock Chains { get; } =
        new(
            "chains",
            [],
            [.. ChainColumns("own", view => view.Fits), .. ChainColumns("pooled", view => view.File.Fits)]
        );

    public static WeeklyBlock Find(string name) =>
        Array.Find([Counts, Season, Others, OthersSeason, Nonlocal, Chains], block => block.Name == name)
        ?? throw FeatureSet.Unknown(name);

    private static Column[] Levels(string whose, Func<WeeklyView, PlaceSignals> of) =>
        [
            new($"{whose}_to_peak", view => 0.5f * of(view).ToPeak),
            new($"{whose}_to_mean", view => 0.7f * of(view).ToMean),
            new($"{whose}_to_trough", view => 0.5f * of(view).ToTrough),
            new($"{whose}_to_recent_peak", view => 0.7f * of(view).ToRecentPeak),
            new($"{whose}_season_so_far", view => 2 * of(view).SeasonSoFar),
            new($"{whose}_roughness", view => MathF.Log(1 + (10 * of(view).Roughness))),
        ];

    private static Column[] EarlierYears(string whose, Func<WeeklyView, PlaceSignals> of) =>
        [
            .. ShownLeads
                .Append(7)
                .Select(lead => new Column($"{whose}_usual_change_{lead}", view =>
                    4 * of(view).UsualChange(lead) / lead
                )),
            new($"{whose}_to_usual", view => 0.7f * of(view).ToUsual),
            new($"{whose}_season_skill", view => 1.5f * of(view).SeasonSkill),
            new($"{whose}_earlier_years", view => of(view).EarlierYears),
        ];

    private static Column[] ChainColumns(string whose, Func<WeeklyView, WindowFits> of) =>
        [
            new($"{whose}_fitted", view => 3 * (LogHistory.ToLog(of(view).Chains.Path[0]) - of(view).History.Log(0))),
            .. ShownLeads.Select(lead => new Column($"{whose}_projected_{lead}", view =>
                2 * Targets.LogRatio(of(view).Chains.Path[lead], of(view).Chains.Path[0], LogHistory.Offset) / lead
            )),
            new($"{whose}_newest_share", view => (float)of(view).Chains.NewestShare),
            new($"{whose}_chains", view => (of(view).Chains.Count - 2) / 2f),
        ];

    /// <summary>1 for a week that is centred between Christmas and New Year, falling to 0 eight days away.</summary>
    public static float Christmas(LogHistory history, int weeksAhead)
    {
        const double HolidayDay = 361;
        const double Reach = 8;
        double middle = history.EndOf(weeksAhead).AddDays(-3).DayOfYear;
        return (float)Math.Max(0, 1 - (Math.Abs(Math.IEEERemainder(middle - HolidayDay, Period.DaysInYear)) / Reach));
    }

    private static double AngleInYear(WeeklyView view) =>
        2 * Math.PI * view.History.LastDay.DayOfYear / Period.DaysInYear;
}
