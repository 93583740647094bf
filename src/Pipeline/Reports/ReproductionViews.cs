using FudanCcdc.Mechanistic.Renewal;
using FudanCcdc.Pipeline.Fits;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Reports;

/// <summary>R through time, as every page draws it and speaks of it.</summary>
internal static class ReproductionViews
{
    private const double OuterOpacity = 0.16;

    private const double InnerOpacity = 0.3;

    /// <summary>The axis reaches this multiple of the highest median, so that a loose interval cannot flatten the rest.</summary>
    private const double TallestInterval = 1.6;

    /// <summary>Nor can a brief spike: past this R, the axis follows only the median that this share of dates stay under.</summary>
    private const double AlwaysShown = 5;
    private const double ShareShown = 0.8;

    /// <summary>A doubling time longer than this, in days, is no change to speak of.</summary>
    private const double SteadyDays = 365;

    /// <summary>Dates that rest on partial data or on few cases have colours of their own.</summary>
    public static Chart Draw(ReproductionRow[] rows, string title = "R through time")
    {
        double highest = rows.Max(row => row.Reproduction.Median);
        double usual = Quantiles.OfSorted([.. rows.Select(row => row.Reproduction.Median).Order()], ShareShown);
        double top = Math.Min(rows.Max(row => row.Reproduction.High95), TallestInterval * Math.Max(1, highest));
        top = Math.Min(top, Math.Max(AlwaysShown, TallestInterval * usual));
        string offTop = highest > top ? $"; it peaks at {highest.Short()}" : "";
        var chart = new Chart(title, "R by date of infection, with 50 % and 95 % intervals" + offTop)
        {
            YRange = (0, Math.Max(top, 1)),
            Rules = [new Rule(1, "R = 1", Palette.Ink)],
        };
        var named = new HashSet<Basis>();
        for (int first = 0, end; first < rows.Length; first = end)
        {
            Basis basis = rows[first].Basis;
            end = first + rows.Skip(first).TakeWhile(row => row.Basis == basis).Count();

            // Each run starts from the last date of the one before, so that they join.
            Add(chart, rows[Math.Max(0, first - 1)..end], basis, named.Add(basis));
        }

        return chart;
    }

    public static string Interval(LogEstimate estimate) => $"{estimate.Low95.Fixed(2)} – {estimate.High95.Fixed(2)}";

    public static string WithInterval(LogEstimate estimate) => $"{estimate.Median.Fixed(2)} ({Interval(estimate)})";

    /// <summary>What a row rests on, as a sentence; empty for a full estimate.</summary>
    public static string Caveat(Basis basis) =>
        basis switch
        {
            Basis.PartialData => "It rests on partial data: many of the newest infections are not yet counted.",
            Basis.FewCases => "It rests on very few cases.",
            _ => "",
        };

    /// <summary>The doubling or halving time of a row.</summary>
    public static Finding Doubling(ReproductionRow row)
    {
        string title = row.Growth >= 0 ? "Doubling time" : "Halving time";
        double fastest = row.Growth >= 0 ? row.GrowthHigh : row.GrowthLow;
        double slowest = row.Growth >= 0 ? row.GrowthLow : row.GrowthHigh;
        string interval = row.HasDirection
            ? $"95 % interval {Days(fastest)} to {Days(slowest)}."
            : $"The 95 % interval runs from doubling in {Days(row.GrowthHigh)} to halving in {Days(row.GrowthLow)}.";
        return new Finding(title, Days(row.Growth), interval);
    }

    /// <summary>The assumptions behind R.</summary>
    public static string Method(double generationDays, double generationSd, double delayDays) =>
        "R is the number that each case infects, by date of infection. It assumes a generation time of "
        + $"{generationDays.Short()} days (SD {generationSd.Short()}), "
        + (
            delayDays > 0
                ? $"that cases are dated {delayDays.Fixed(1)} days after infection, "
                : "that cases are dated by their infection, "
        )
        + "and that a steady share of them is reported.";

    public static string Method(NaturalHistory disease) =>
        Method(disease.Generation.Mean, disease.Generation.Deviation, disease.Delay.Mean);

    private static string Days(double growth) =>
        Math.Abs(ReproductionRow.DaysToDouble(growth)) is <= SteadyDays and double days
            ? $"{days.Fixed(days < 10 ? 1 : 0)} days"
            : "over a year";

    private static void Add(Chart chart, ReproductionRow[] rows, Basis basis, bool isNamed)
    {
        (string name, string colour) = basis switch
        {
            Basis.PartialData => ("Partial data", Palette.Orange),
            Basis.FewCases => ("Few cases", Palette.Grey),
            _ => ("Estimate", Palette.Blue),
        };
        double[] days = Chart.Days(rows.Select(row => row.Date));
        chart.Band(null, colour, OuterOpacity, days, At(-LogEstimate.Deviate95), At(LogEstimate.Deviate95));
        chart.Band(null, colour, InnerOpacity, days, At(-LogEstimate.Deviate50), At(LogEstimate.Deviate50));
        chart.Add(Mark.Line, isNamed ? name : null, colour, days, At(0));

        IEnumerable<double> At(double deviate) => rows.Select(row => row.Reproduction.At(deviate));
    }
}
