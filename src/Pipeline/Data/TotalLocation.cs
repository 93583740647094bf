namespace FudanCcdc.Pipeline.Data;

/// <summary>Finds the row that is the sum of a file's other locations, by its counts and whatever its name.</summary>
internal static class TotalLocation
{
    private const int WeeksCompared = 26;

    /// <summary>A total may hold a few cases that no listed place has, or leave out a small territory.</summary>
    private const double Tolerance = 0.05;

    /// <summary>Its index; −1 if there is none. Of two equal locations, neither is the other's total.</summary>
    public static int Find(IReadOnlyList<LogHistory> places)
    {
        if (places.Count < 3)
        {
            return -1;
        }

        int largest = Enumerable
            .Range(0, places.Count)
            .MaxBy(place => Repairs.Total(places[place].Last(WeeksCompared).Counts.Span).Sum);
        double size = 0;
        double difference = 0;
        for (int back = 0; back < WeeksCompared; back++)
        {
            DateOnly week = places[largest].EndOf(-back);
            double own = places[largest].On(week);
            if (!double.IsNaN(own))
            {
                double others = places.Select(place => place.On(week)).Where(double.IsFinite).Sum() - own;
                size += own;
                difference += Math.Abs(own - others);
            }
        }

        return difference < Tolerance * size ? largest : -1;
    }

    /// <summary>
    /// The places with a row for their total, if they have none. The total is unknown in a week that lacks more than
    /// a small part of it.
    /// </summary>
    public static LogHistory[] Appended(LogHistory[] places)
    {
        if (places.Length < 3 || Find(places) >= 0)
        {
            return places;
        }

        DateOnly last = places.Max(place => place.LastDay);
        var totals = new double[places.Max(place => place.Length + (last.DaysAfter(place.LastDay) / 7))];
        var knownSize = new double[totals.Length];
        double wholeSize = 0;
        foreach (LogHistory place in places)
        {
            double size = Repairs.Total(place.Counts.Span).Sum;
            int first = totals.Length - place.Length - (last.DaysAfter(place.LastDay) / 7);
            wholeSize += size;
            foreach (int week in Enumerable.Range(0, place.Length).Where(week => place.Counts.Span[week] >= 0))
            {
                totals[first + week] += place.Counts.Span[week];
                knownSize[first + week] += size;
            }
        }

        double[] known =
        [
            .. totals.Zip(knownSize, (total, size) => size >= (1 - Tolerance) * wholeSize ? total : double.NaN),
        ];
        return [.. places, LogHistory.OfWeeks(last, known)];
    }
}
