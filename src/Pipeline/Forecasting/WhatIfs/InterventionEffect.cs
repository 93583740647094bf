namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>What an intervention does to one place, as the rows of what-if.csv.</summary>
internal static class InterventionEffect
{
    /// <summary>
    /// The cases averted from the reference date to the end of a period, and to the end of the season.
    /// </summary>
    public const string Averted = "cum averted";
    public const string SeasonAverted = "season averted";

    /// <summary>The change in the peak's height, and the weeks or months by which it comes later.</summary>
    public const string PeakChange = "peak change";
    public const string PeakDelay = "peak delay";

    public static QuantileForecast[] Of(
        Intervention intervention,
        Outlook outlook,
        PlaceOutlook place,
        SamplePaths paths
    )
    {
        SeasonWindow? season = place.Period.IsDay ? null : SeasonWindow.Of(place, outlook.ReferenceDate);
        int seasonPeriods = season is null ? 0 : place.IndexOf(season.Last) + 1;

        // A path's immunity is judged from all of it, so its length must not depend on the horizon.
        int longest = outlook.Horizon.Longest;
        int furthest = place.IndexOf(outlook.Horizon.EndDate(outlook.ReferenceDate, longest)) + 1;
        double[][] given = SamplePaths.Alone(place, Math.Max(place.InHorizon, Math.Max(furthest, seasonPeriods)));
        double[][] changed = intervention.Apply(place, given);
        double[][] averted = RunningAverted(place, given, changed);

        PlaceOutlook under = place with { Ahead = [.. place.Ahead.Take(given.Length).Select(Moved)], Totals = [] };
        List<QuantileForecast> rows = [.. outlook.ForecastsOf(under)];

        // Shares of different periods do not add up.
        bool addsUp = place.History.Scale.AddsUpOverTime;
        if (addsUp)
        {
            rows.AddRange(outlook.UnitsOf(place, Averted).Select(step => Row(step.Unit, averted[step.Index])));
        }

        if (season is not null)
        {
            Unit end = outlook.UnitOf(place, SeasonAverted, season.Last);
            (double[] heights, int[] periods) = Peaks(given);
            (double[] newHeights, int[] newPeriods) = Peaks(changed);
            rows.AddRange(addsUp ? [Row(end, averted[seasonPeriods - 1])] : []);
            rows.Add(
                Row(
                    end with
                    {
                        Target = PeakChange,
                    },
                    newHeights.Zip(heights, (now, before) => Value(now) - Value(before))
                )
            );
            double[] delays = [.. newPeriods.Zip(periods, (now, before) => (double)now - before).Order()];
            rows.Add(
                new QuantileForecast(
                    end with
                    {
                        Target = PeakDelay,
                    },
                    Array.ConvertAll(Quantiles.Levels, level => delays[(int)(level * delays.Length)])
                )
            );
        }

        return [.. rows];

        double Value(double count) => place.History.InFileUnits(count, place.Period);

        (double[], int[]) Peaks(double[][] ahead) =>
            PeakForecast.Highest(paths.WithPast(place, season.First, ahead[..seasonPeriods], SamplePaths.UsualCount));

        QuantileForecast Row(Unit unit, IEnumerable<double> draws) =>
            new(
                unit,
                Array.ConvertAll(Sorted(draws), value => FittingScale.Rounded(value, place.History.Scale.Measure) + 0)
            );

        // The forecast's own quantiles move as those of its paths do, so that no change gives exactly the forecast.
        double[] Moved(double[] quantiles, int step)
        {
            double[] before = Sorted(given[step]);
            double[] after = Sorted(changed[step]);
            double[] moved =
            [
                .. quantiles.Select(
                    (count, level) =>
                        before[level] > 0 ? Math.Min(place.Population, count * (after[level] / before[level])) : count
                ),
            ];
            return
            [
                .. moved
                    .Select(count => place.History.Scale.Measure == Measure.Count ? Math.Round(count, 2) : count)
                    .Order(),
            ];
        }
    }

    private static double[] Sorted(IEnumerable<double> draws)
    {
        double[] sorted = [.. draws];
        Array.Sort(sorted);
        return Array.ConvertAll(Quantiles.Levels, level => Quantiles.OfSorted(sorted, level));
    }

    /// <summary>By period and then path, in the file's own unit.</summary>
    private static double[][] RunningAverted(PlaceOutlook place, double[][] given, double[][] changed)
    {
        var totals = new double[given[0].Length];
        return
        [
            .. given.Zip(changed, (before, after) =>
                totals = [
                    .. totals.Select(
                        (total, path) => total + place.History.InFileUnits(before[path] - after[path], place.Period)
                    ),
                ]
            ),
        ];
    }
}
