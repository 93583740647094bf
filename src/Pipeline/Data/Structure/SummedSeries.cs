namespace FudanCcdc.Pipeline.Data;

/// <summary>Several locations' counts added up, period by period.</summary>
/// <param name="Series">The sum. A period is unknown if it lacks too much.</param>
/// <param name="Absent">The locations that have not reported its last period.</param>
/// <param name="Newest">The end of the newest period that any of them has reported.</param>
internal sealed record SummedSeries(CaseSeries Series, int Absent, DateOnly Newest)
{
    /// <summary>Locations with no report, or none yet, are made up for by their share, if it is under this.</summary>
    private const double MostAbsentShare = 0.2;

    /// <summary>At least one of the parts must have a report.</summary>
    public static SummedSeries Of(string name, IEnumerable<CaseSeries> parts, Period period)
    {
        CaseSeries[] alike =
        [
            .. parts.Select(part => period.IsDay ? part.ByDay() : part.ByWeek()).Where(part => part.Length > 0),
        ];
        DateOnly start = alike.Min(part => Nearest(part.Start));
        int length = 1 + period.Between(start, alike.Max(part => Nearest(part.End)));

        var sums = new double[length];
        foreach (double[] counts in alike.Select(Aligned))
        {
            for (int index = 0; index < length; index++)
            {
                sums[index] += double.IsNaN(counts[index]) ? 0 : counts[index];
            }
        }

        var absentShares = new double[length];
        var absent = new int[length];
        foreach (double[] counts in alike.Select(Aligned))
        {
            double share = ShareOf(counts, sums, period.InYear);
            for (int index = 0; index < length; index++)
            {
                absentShares[index] += double.IsNaN(counts[index]) ? share : 0;
                absent[index] += double.IsNaN(counts[index]) ? 1 : 0;
            }
        }

        double[] whole = [.. Enumerable.Range(0, length).Select(MadeUpFor)];
        var series = new CaseSeries(name, start, whole, KindOf(period)) { Period = period };
        CaseSeries known = series.Until(series.End);
        return new SummedSeries(known, known.Length == 0 ? 0 : absent[known.Length - 1], series.End);

        // A week that ends on another weekday goes to the one that it mostly covers.
        DateOnly Nearest(DateOnly end) => period.EndOf(period.IsWeek ? end.AddDays(-(Period.DaysInWeek / 2)) : end);

        double[] Aligned(CaseSeries part)
        {
            var counts = new double[length];
            Array.Fill(counts, double.NaN);

            // A negative count corrects earlier periods, and says nothing of its own.
            double[] own = Array.ConvertAll(part.SpreadAfterOpening(), count => count < 0 ? double.NaN : count);
            own.CopyTo(counts, period.Between(start, Nearest(part.Start)));
            return counts;
        }

        double MadeUpFor(int index)
        {
            if (absent[index] == 0)
            {
                return sums[index];
            }

            bool lacksLittle = absent[index] < alike.Length && absentShares[index] < MostAbsentShare;
            return lacksLittle ? Math.Round(sums[index] / (1 - absentShares[index])) : double.NaN;
        }
    }

    /// <summary>A part's share of the sums, over the last so many periods that it reported.</summary>
    private static double ShareOf(double[] counts, double[] sums, int periods)
    {
        double own = 0;
        double all = 0;
        for (int index = counts.Length - 1; index >= 0 && periods > 0; index--)
        {
            if (!double.IsNaN(counts[index]))
            {
                own += counts[index];
                all += sums[index];
                periods--;
            }
        }

        return all > 0 ? own / all : 0;
    }

    private static CountKind KindOf(Period period) =>
        period.Kind switch
        {
            PeriodKind.Day => CountKind.Daily,
            PeriodKind.Week => CountKind.Weekly,
            _ => CountKind.Monthly,
        };
}
