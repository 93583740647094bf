using System.Numerics.Tensors;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>One location's quantiles for each period of a horizon, as counts, or the reason that it has none.</summary>
/// <param name="Nowcast">Its history, and what the newest reports are expected to become.</param>
/// <param name="Period">The horizon's period, which need not be the history's.</param>
internal sealed record PlaceOutlook(LocationNowcast Nowcast, Period Period)
{
    private const int WeeksKept = 4;

    /// <summary>Each period that ends after the last report.</summary>
    public double[][] Ahead { get; init; } = [];

    /// <summary>How many of them lie within the horizon. The rest serve only the season's paths.</summary>
    public int InHorizon { get; private init; }

    /// <summary>Beside days, the running total on each. Shares and stocks have none.</summary>
    public double[][] Totals { get; init; } = [];

    /// <summary>Where days were forecast, each seven from the reference date on. The first may end sooner, if it is out of reach.</summary>
    public double[][] SevenDays { get; init; } = [];

    /// <summary>The last day of the first of those.</summary>
    public DateOnly SevenDaysEnd { get; private init; }

    /// <summary>The first four weeks after the last report, whatever the horizon. Months have none.</summary>
    public double[][] NextWeeks { get; private init; } = [];

    /// <summary>The bound on a drawn count, whose tails go past the quantiles.</summary>
    public double Population { get; init; } = double.PositiveInfinity;

    /// <summary>Warnings for status.csv.</summary>
    public IReadOnlyList<string> Flags { get; init; } = [];

    /// <summary>How its companion signals have moved it.</summary>
    public IReadOnlyList<SignalEffect> Effects { get; private init; } = [];

    /// <summary>Why it has no forecast; null if it has one.</summary>
    public string? Failure { get; private init; }

    /// <summary>Whether its counts come whole.</summary>
    public bool AreWhole { get; private init; }

    /// <summary>The cases so far, which <see cref="Totals"/> begin from.</summary>
    private double KnownTotal { get; init; }

    /// <summary>As reported.</summary>
    public History History => Nowcast.Reported;

    public string Location => History.Location;

    /// <summary>Turns a forecaster's periods into the horizon's.</summary>
    /// <param name="nowcast">The location's nowcast.</param>
    /// <param name="seen">The history that the forecaster was given.</param>
    /// <param name="prospect">What it made of that.</param>
    /// <param name="referenceDate">The date that the horizon counts from.</param>
    /// <param name="horizon">The periods wanted.</param>
    public static PlaceOutlook Of(
        LocationNowcast nowcast,
        History seen,
        Prospect prospect,
        DateOnly referenceDate,
        Horizon horizon
    )
    {
        var place = new PlaceOutlook(nowcast, horizon.Period)
        {
            Failure = prospect.Failure
                ?? (prospect.IsFinite ? null : "its counts gave a forecast that is no number. Try another --model."),
        };
        if (place.Failure is not null)
        {
            return place;
        }

        IEnumerable<string> corrections = seen == nowcast.Reported ? [] : nowcast.Flags;
        place = place with
        {
            InHorizon = place.IndexOf(horizon.EndDate(referenceDate, horizon.Count)) + 1,
            Effects = prospect.Effects,
            Flags = [.. corrections.Prepend(nowcast.Damage).OfType<string>(), .. prospect.Flags],
        };
        int furthest = horizon.Period.IsDay
            ? place.IndexOf(horizon.EndDate(referenceDate, Horizon.MostDays)) + 1
            : horizon.Period.InYear;
        int periods = horizon.RunsOn ? furthest : place.InHorizon;
        bool involvesDays = seen.Period.IsDay || prospect.Period.IsDay;
        if (!involvesDays && prospect.Period == horizon.Period)
        {
            return place with
            {
                AreWhole = prospect.AreWhole,
                NextWeeks = horizon.Period.IsWeek ? [.. prospect.Ahead.Take(WeeksKept)] : [],
                Ahead = [.. prospect.Ahead.Take(periods).Select(quantiles => place.Rounded(quantiles))],
            };
        }

        Prospect days = prospect.ByDay();
        int weekAhead = Math.Min(referenceDate.DaysAfter(seen.LastDay) + Repairs.OtherDaysOfWeek, days.Ahead.Length);
        int weeks = horizon.Period.IsDay ? Math.Max(1, horizon.Count / Period.DaysInWeek) : 1;
        IEnumerable<int> leads = Enumerable.Range(0, weeks).Select(week => weekAhead + (Period.DaysInWeek * week));
        place = place with
        {
            SevenDays = [.. leads.Where(lead => lead <= days.Ahead.Length).Select(lead => days.SevenDays[lead - 1])],
            SevenDaysEnd = seen.LastDay.AddDays(weekAhead),
            NextWeeks = [.. days.SevenDays.Where((_, lead) => (lead + 1) % Period.DaysInWeek == 0).Take(WeeksKept)],
        };
        return horizon.Period.IsDay ? place.WithDays(seen, days, periods) : place.WithWeeks(seen, days, periods);
    }

    /// <summary>Another series' forecast of the same horizon, whose history ends with the period before it.</summary>
    public PlaceOutlook Beside(History history, double[][] ahead) =>
        new(new LocationNowcast(history, history, []), Period)
        {
            InHorizon = InHorizon,
            Ahead = Array.ConvertAll(ahead, quantiles => Rounded(quantiles)),
        };

    public PlaceOutlook Failed(string reason) => new(Nowcast, Period) { Failure = reason };

    /// <summary>The same with other quantiles of each target. Running totals follow their days.</summary>
    public PlaceOutlook With(double[][] ahead, double[][] sevenDays, double[][] nextWeeks)
    {
        ahead = Array.ConvertAll(ahead, Possible);
        return this with
        {
            Ahead = ahead,
            Totals =
            [
                .. RunningTotals.Rises(Totals, KnownTotal, Ahead, ahead).Select(rise => Rounded(rise, KnownTotal)),
            ],
            SevenDays = Array.ConvertAll(sevenDays, Possible),
            NextWeeks = Array.ConvertAll(nextWeeks, Possible),
        };

        double[] Possible(double[] quantiles) => Rounded(Array.ConvertAll(quantiles, AsReported));
    }

    /// <summary>The last day of an entry of <see cref="Ahead"/>.</summary>
    public DateOnly EndOf(int index) => Period.EndOf(History.LastDay.AddDays(1), index);

    /// <summary>The entry of <see cref="Ahead"/> that holds a day; negative for a period that is past.</summary>
    public int IndexOf(DateOnly day) => Period.Between(History.LastDay.AddDays(1), day);

    /// <summary>The quantiles of any period. A past one is the nowcast. Null if unknown or out of reach.</summary>
    public double[]? CountsOf(DateOnly end)
    {
        int index = IndexOf(end);
        return index < 0 ? Nowcast.CountsOf(Period, end, Quantiles.Levels) : Ahead.ElementAtOrDefault(index);
    }

    /// <summary>A drawn count as it could be reported.</summary>
    public double AsReported(double count) => Math.Min(AreWhole ? Math.Round(count) : count, Population);

    /// <summary>A period's count in the file's own unit, rounded for output.</summary>
    public double Output(double count, Period period) =>
        FittingScale.Rounded(History.InFileUnits(count, period), History.Scale.Measure);

    public double[] Output(double[] counts, Period period) =>
        History.Scale.Measure == Measure.Count ? counts : Array.ConvertAll(counts, count => Output(count, period));

    /// <summary>In order, on top of any known cases. Cases get two decimals; rates are rounded on output.</summary>
    private double[] Rounded(double[] quantiles, double known = 0)
    {
        bool areCases = History.Scale.Measure == Measure.Count;
        var values = new double[quantiles.Length];
        double floor = 0;
        for (int level = 0; level < values.Length; level++)
        {
            double count = known + quantiles[level];
            floor = Math.Max(floor, areCases ? Math.Round(count, 2) : count);
            values[level] = floor;
        }

        return values;
    }

    private PlaceOutlook WithDays(History seen, Prospect prospect, int days)
    {
        double[][] paths = DayPaths.Of(prospect, seen.LastDay, Math.Min(days, prospect.Ahead.Length));
        double known = seen.Series.Cumulative()[^1];
        var totals = new double[DayPaths.Count];
        return this with
        {
            KnownTotal = known,
            Ahead = Array.ConvertAll(paths, day => Rounded(DrawQuantiles.Of(day))),
            Totals = seen.Scale.AddsUpOverTime ? Array.ConvertAll(paths, TotalAfter) : [],
        };

        double[] TotalAfter(double[] day)
        {
            TensorPrimitives.Add(totals, day, totals);
            return Rounded(DrawQuantiles.Of(totals), known);
        }
    }

    /// <summary>The first week may hold days that are already reported.</summary>
    private PlaceOutlook WithWeeks(History seen, Prospect prospect, int weeks)
    {
        var window = new Window(seen);
        IEnumerable<int> leads = Period.Ends(EndOf(0), weeks).Select(end => end.DaysAfter(seen.LastDay));
        return this with { Ahead = [.. leads.Where(lead => lead <= prospect.SevenDays.Length).Select(Week)] };

        double[] Week(int lead)
        {
            double known = 0;
            for (int day = Window.Days - Period.DaysInWeek + lead; day < Window.Days; day++)
            {
                known += double.IsNaN(window.Observed[day]) ? window.Filled[day] : window.Observed[day];
            }

            return Rounded(prospect.SevenDays[lead - 1], known);
        }
    }
}
