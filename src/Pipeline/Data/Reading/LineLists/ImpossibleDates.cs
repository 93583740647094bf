namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Some cases of a line list that share a place, a date and the date on which they became known.</summary>
internal readonly record struct DatedCases(string[] Place, DateOnly Date, DateOnly Known, int Cases);

/// <summary>
/// Finds the slips in a line list's dates, one of which could stretch every series by a year of zeros.
/// </summary>
internal sealed class ImpossibleDates(string header, ReadingNotes notes)
{
    /// <summary>A date that lies this far beyond all but a few others has the wrong year.</summary>
    private const int FarDays = 180;

    /// <summary>More cases than this share are an outbreak of their own.</summary>
    private const double MostShareOfSlips = 0.01;

    public DatedCases[] Mend(DatedCases[] all) => WithoutStrays(NoneBeforeItsDate(all));

    /// <summary>A case cannot be reported before it happens, so it is counted on the day of its report.</summary>
    private DatedCases[] NoneBeforeItsDate(DatedCases[] all)
    {
        DatedCases[] early = Array.FindAll(all, entry => entry.Known < entry.Date);
        if (early.Length > 0)
        {
            notes.Warn(
                $"{early.Sum(entry => entry.Cases).Of("case")} with '{header}' after the report, "
                    + $"such as {early.Max(entry => entry.Date).Iso()}, counted on the day of the report"
            );
        }

        return Array.ConvertAll(all, entry => entry.Known < entry.Date ? entry with { Date = entry.Known } : entry);
    }

    private DatedCases[] WithoutStrays(DatedCases[] all)
    {
        int mostSlips = (int)(MostShareOfSlips * all.Sum(entry => entry.Cases));
        DateOnly first = Edge(all.OrderBy(entry => entry.Date).Select(entry => (entry.Date, entry.Cases)), mostSlips);
        DateOnly last = Edge(
            all.OrderByDescending(entry => entry.Known).Select(entry => (entry.Known, entry.Cases)),
            mostSlips
        );
        DatedCases[] strays = Array.FindAll(all, entry => entry.Date < first || entry.Known > last);
        if (strays.Length > 0)
        {
            DateOnly example = strays[0].Date < first ? strays[0].Date : strays[0].Known;
            notes.Warn(
                $"{strays.Sum(entry => entry.Cases).Of("case")} dated over {FarDays} days from all the rest, "
                    + $"such as {example.Iso()}, left out"
            );
        }

        return Array.FindAll(all, entry => entry.Date >= first && entry.Known <= last);
    }

    /// <summary>
    /// The outermost date that no long gap cuts off from the bulk. The dates come from the outside in.
    /// </summary>
    private static DateOnly Edge(IEnumerable<(DateOnly Date, int Cases)> inwards, int mostSlips)
    {
        (DateOnly edge, int outside) = (inwards.First().Date, 0);
        DateOnly previous = edge;
        foreach ((DateOnly date, int cases) in inwards.TakeWhile(_ => outside <= mostSlips))
        {
            edge = Math.Abs(date.DaysAfter(previous)) > FarDays ? date : edge;
            (previous, outside) = (date, outside + cases);
        }

        return edge;
    }
}
