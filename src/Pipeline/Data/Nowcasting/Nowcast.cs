namespace FudanCcdc.Pipeline.Data;

/// <summary>What one of the newest reports is expected to become.</summary>
/// <param name="Date">The period's last day.</param>
/// <param name="Reported">Its count so far.</param>
/// <param name="Estimate">The median of its final count.</param>
/// <param name="Error">The mean size of that estimate's error on the log scale.</param>
/// <param name="LooksIncomplete">The estimate comes from earlier periods, not from past revisions.</param>
internal sealed record NowcastPeriod(
    DateOnly Date,
    double Reported,
    double Estimate,
    double Error,
    bool LooksIncomplete
)
{
    /// <summary>Revisions are mostly small and now and then large, so their errors follow a Laplace law.</summary>
    public double Quantile(double level)
    {
        double distance = level < 0.5 ? Math.Log(2 * level) : -Math.Log(2 * (1 - level));
        return LogHistory.ToCount(Math.Log(Estimate + LogHistory.Offset) + (Error * distance));
    }
}

/// <summary>A location's history before and after its newest counts are corrected, and those corrections.</summary>
internal sealed record LocationNowcast(History Reported, History Corrected, IReadOnlyList<NowcastPeriod> Periods)
{
    public IEnumerable<string> Flags =>
        Periods
            .Where(period => period.LooksIncomplete)
            .TakeLast(1)
            .Select(period =>
                $"incomplete: {Corrected.Scale.Output(period.Reported).Short()} on {period.Date.Iso()} is far below the counts before it, "
                + $"so it is taken to be about {Corrected.Scale.Output(Math.Round(period.Estimate)).Short()}"
            );

    /// <summary>Quantiles of a past period's final count; null if it is unknown. Its parts err together.</summary>
    public double[]? CountsOf(Period period, DateOnly end, double[] levels)
    {
        CaseSeries series = Corrected.Series;
        double[] quantiles = Array.ConvertAll(levels, level =>
        {
            double[] counts = series.Counts.ToArray();
            foreach (NowcastPeriod unsettled in Periods)
            {
                counts[series.IndexOf(unsettled.Date)] = unsettled.Quantile(level);
            }

            return Math.Max(0, new PeriodTotals(series with { Counts = counts }).In(period, end));
        });
        return double.IsNaN(quantiles[0]) ? null : quantiles;
    }
}

/// <summary>
/// Corrects a file's newest counts. Where there are vintages, each age's growth is learnt by the chain ladder, in each
/// location and shrunk to the whole file's. With or without them, a last period that still looks incomplete is replaced.
/// </summary>
internal sealed class Nowcast
{
    /// <summary>The file's ratio counts as this many dates of a location's own, and "no change" as one of the file's.</summary>
    private const double FileWeight = 2.5;
    private const double NoChangeWeight = 1;

    /// <summary>Locations differ more in how much they are revised than in which way, so the file counts for less.</summary>
    private const double FileErrorWeight = 1;

    /// <summary>The error of an estimate that rests on earlier periods alone.</summary>
    private const double IncompleteError = 0.2;

    /// <summary>A period whose estimate and error are both within this of its report is not listed.</summary>
    private const double Negligible = 0.002;

    private Nowcast(DateOnly referenceDate, LocationNowcast[] places)
    {
        Places = places;
        Corrected = new Panel(referenceDate, Array.ConvertAll(places, place => place.Corrected));
    }

    /// <summary>In the panel's order.</summary>
    public IReadOnlyList<LocationNowcast> Places { get; }

    public Panel Corrected { get; }

    public static Nowcast Of(Panel panel)
    {
        Revisions?[] triangles = Cores.Map(panel.Histories, Revisions.Of);
        Dictionary<PeriodKind, FileHabit> habits = triangles
            .OfType<Revisions>()
            .GroupBy(triangle => triangle.Period.Kind)
            .ToDictionary(alike => alike.Key, HabitOf);
        LocationNowcast[] places = Cores.Map([.. panel.Histories.Zip(triangles)], place =>
            Correct(
                place.First,
                place.Second is Revisions own ? FromRevisions(place.First, own, habits[own.Period.Kind]) : []
            )
        );
        return new Nowcast(panel.ReferenceDate, places);
    }

    private static FileHabit HabitOf(IEnumerable<Revisions> triangles)
    {
        IEnumerable<int> ages = Enumerable.Range(0, triangles.First().Ages);
        double[] ratios =
        [
            .. ages.Select(age => Sum(triangles, triangle => triangle.Growth(age)).Towards(1, NoChangeWeight)),
        ];
        double[] errors =
        [
            .. ages.Select(age => Sum(triangles, triangle => triangle.Error(age, ratios)).Towards(0, NoChangeWeight)),
        ];
        return new FileHabit(ratios, errors);
    }

    private static LocationNowcast Correct(History history, IEnumerable<NowcastPeriod> revised)
    {
        if (history.Length == 0)
        {
            return new LocationNowcast(history, history, []);
        }

        CaseSeries series = history.Series;
        var periods = new SortedDictionary<int, NowcastPeriod>(
            revised.ToDictionary(period => series.IndexOf(period.Date))
        );
        ReadOnlyMemory<double> counts = periods.Count == 0 ? series.Counts : WithEstimates();
        foreach ((int index, double expected) in IncompleteTail.Find(counts, series.Period))
        {
            periods[index] = new NowcastPeriod(
                series.DateAt(index),
                series.Counts.Span[index],
                expected,
                IncompleteError,
                LooksIncomplete: true
            );
        }

        if (periods.Count == 0)
        {
            return new LocationNowcast(history, history, []);
        }

        // A week's error is that of its days, which are taken to err together.
        int latest = series.Period.IsDay ? Period.DaysInWeek : 1;
        double error =
            periods.Where(period => period.Key >= series.Length - latest).Sum(period => period.Value.Error) / latest;
        return new LocationNowcast(history, history.Corrected(WithEstimates(), error), [.. periods.Values]);

        double[] WithEstimates()
        {
            double[] corrected = series.Counts.ToArray();
            foreach ((int index, NowcastPeriod period) in periods)
            {
                corrected[index] = period.Estimate;
            }

            return corrected;
        }
    }

    private static Evidence Sum(IEnumerable<Revisions> triangles, Func<Revisions, Evidence> of) =>
        triangles.Aggregate(default(Evidence), (sum, triangle) => sum + of(triangle));

    private static IEnumerable<NowcastPeriod> FromRevisions(History history, Revisions own, FileHabit file)
    {
        double[] ratios = [.. file.Ratios.Select((ratio, age) => own.Growth(age).Towards(ratio, FileWeight))];
        for (int index = history.Length - 1; index >= 0; index--)
        {
            DateOnly date = history.Series.DateAt(index);
            int age = own.AgeOf(date);
            if (age >= own.Ages)
            {
                break;
            }

            double count = history.Series.Counts.Span[index];
            double factor = ratios.Skip(age).Aggregate(1.0, (product, ratio) => product * ratio);
            double error = own.Error(age, ratios).Towards(file.Errors[age], FileErrorWeight);
            if (count >= 0 && Math.Max(Math.Abs(factor - 1), error) > Negligible)
            {
                yield return new NowcastPeriod(date, count, count * factor, error, LooksIncomplete: false);
            }
        }
    }

    /// <summary>The whole file's growth from each age to the next, and the error left at each age.</summary>
    private sealed record FileHabit(double[] Ratios, double[] Errors);
}
