namespace FudanCcdc.Pipeline.Alerts;

/// <summary>
/// What each period of a series was expected to bring, from the periods before it alone. Filters from steady to wildly
/// swinging run side by side, and each counts by how well it has foretold the series.
/// </summary>
internal static class Baseline
{
    /// <summary>The waves of the year's shape, and the prior SD of the first. Shorter ones are smaller, by a power.</summary>
    private const int Harmonics = 3;
    private const double FirstHarmonic = 0.6;
    private const double HarmonicPower = 1.5;

    /// <summary>The prior SD of the effect of a period that is all days off, or follows one, and of a weekday's.</summary>
    private const double HolidayEffect = 0.4;
    private const double WeekdayEffect = 0.5;

    /// <summary>A filter's record keeps this share of its weight a week.</summary>
    private const double RecordKept = 0.99;

    /// <summary>An outbreak's chance in a period. It keeps one from counting against the steady filters.</summary>
    private const double ChanceOfOutbreak = 0.001;

    /// <summary>The first counts only set the filters going, and are not judged.</summary>
    private const int FirstPeriods = 8;

    /// <summary>Added to their mean, so that it has a log.</summary>
    private const double LeastCount = 0.3;

    /// <summary>The SD of a week's change in each filter's swing.</summary>
    private static readonly double[] Swings = [0, 0.03, 0.08, 0.2, 0.45];

    /// <param name="series">NaN or a negative number is a period without a report.</param>
    /// <param name="calendar">Its days off.</param>
    /// <param name="sharesIn">For each period, the share of its cases that should have been reported by now.</param>
    /// <returns>Null for a period with too few reports before it.</returns>
    public static Expectation?[] Of(CaseSeries series, HolidayCalendar calendar, double[] sharesIn)
    {
        double[] counts = series.Counts.ToArray();
        Period period = series.Period;
        double firstCount =
            LeastCount + counts.Where(count => count >= 0).Take(FirstPeriods).DefaultIfEmpty().Average();
        double[] priors = PriorsOf(period);
        BaselineFilter[] filters = Array.ConvertAll(Swings, swing => new BaselineFilter(
            swing,
            firstCount,
            priors,
            period
        ));
        double[] daysOff = SharesOff(series, calendar);
        double recordKept = Math.Pow(RecordKept, period.UsualWeeks);

        var expected = new Expectation?[counts.Length];
        var effects = new double[priors.Length];
        var predictions = new Expectation[filters.Length];
        var records = new double[filters.Length];
        int reports = 0;
        for (int index = 0; index < counts.Length; index++)
        {
            FillEffects(effects, series.DateAt(index), daysOff[index], index > 0 ? daysOff[index - 1] : 0);
            for (int filter = 0; filter < filters.Length; filter++)
            {
                predictions[filter] = filters[filter].Predict(effects, sharesIn[index]);
            }

            expected[index] = reports >= FirstPeriods ? Mixture(predictions, records) : null;
            double count = counts[index];
            if (count >= 0)
            {
                reports++;
                for (int filter = 0; filter < filters.Length; filter++)
                {
                    double chance = predictions[filter].ChanceOf(count) + (ChanceOfOutbreak / (1 + count));
                    records[filter] = (recordKept * records[filter]) + Math.Log(chance);
                    filters[filter].Update(predictions[filter], count);
                }
            }
        }

        return expected;
    }

    /// <summary>In the order of <see cref="FillEffects"/>.</summary>
    private static double[] PriorsOf(Period period) =>
        [
            .. Enumerable
                .Range(1, Harmonics)
                .SelectMany(wave => Enumerable.Repeat(FirstHarmonic / Math.Pow(wave, HarmonicPower), 2)),
            HolidayEffect,
            HolidayEffect,
            .. Enumerable.Repeat(WeekdayEffect, period.IsDay ? Period.DaysInWeek : 0),
        ];

    private static void FillEffects(Span<double> effects, DateOnly end, double shareOff, double shareOffBefore)
    {
        int next = 0;
        double angle = 2 * Math.PI * end.DayNumber / Period.DaysInYear;
        for (int wave = 1; wave <= Harmonics; wave++)
        {
            (effects[next++], effects[next++]) = Math.SinCos(wave * angle);
        }

        effects[next++] = shareOff;
        effects[next++] = shareOffBefore;
        for (int weekday = 0; next < effects.Length; weekday++)
        {
            effects[next++] = weekday == (int)end.DayOfWeek ? 1 : 0;
        }
    }

    /// <summary>The share of each period's days that are off.</summary>
    private static double[] SharesOff(CaseSeries series, HolidayCalendar calendar)
    {
        var shares = new double[series.Length];
        IEnumerable<DayOff> days = calendar.Between(series.Period.StartOf(series.Start), series.End, series.Location);
        foreach (DayOff day in days.DistinctBy(day => day.Date))
        {
            shares[series.IndexOf(day.Date)] += 1.0 / series.Period.DaysIn(day.Date);
        }

        return shares;
    }

    private static Expectation Mixture(Expectation[] predictions, double[] records)
    {
        double best = records.Max();
        (double Weights, double Mean, double Square, double Share) sums = default;
        for (int filter = 0; filter < predictions.Length; filter++)
        {
            (double mean, double variance, _) = predictions[filter];
            double weight = Math.Exp(records[filter] - best);
            sums.Weights += weight;
            sums.Mean += weight * mean;
            sums.Square += weight * (variance + (mean * mean));
            sums.Share += weight * predictions[filter].ShareOfMean;
        }

        double mixed = sums.Mean / sums.Weights;
        double spread = (sums.Square / sums.Weights) - (mixed * mixed);
        return new Expectation(mixed, spread, spread * sums.Share / sums.Weights);
    }
}
