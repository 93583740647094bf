using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Reports;

/// <summary>A location's beds, in words and as a chart.</summary>
internal sealed class BedViews(ForecastSummary run, LocationSummary location, BedPicture beds)
{
    private readonly ValueLabel label = new("beds", Measure.Stock);

    /// <summary>Null if its beds were not forecast.</summary>
    public static BedViews? Of(ForecastSummary run, LocationSummary location) =>
        location.Answers.Beds is BedPicture beds ? new BedViews(run, location, beds) : null;

    /// <summary>A week ahead, or at the end of a shorter horizon.</summary>
    public Finding NextWeek()
    {
        Period period = run.Horizon.Period;
        QuantileForecast next = beds.Rows[Math.Min(period.InWeekOrMonth, beds.Rows.Length) - 1];
        double[] five = Quantiles.Five(next.Values);
        string when = period.IsDay
            ? $"on {next.Unit.EndDate.Iso()}"
            : $"in the week to {next.Unit.EndDate.Iso()}, mean";
        int last = Array.FindLastIndex(beds.Recent, patients => patients >= 0);
        string counted = $"counted to {period.EndOf(beds.RecentEnd, last + 1 - beds.Recent.Length).Iso()}";
        string now = $"{label.Number(beds.Recent[last])} {(beds.IsCounted ? counted : "implied by the admissions")}";
        string perAdmission =
            beds.PerAdmission == 1 ? "" : $", with {beds.PerAdmission.Fixed(1)} patients for each admission";
        return new Finding(
            $"Beds {when}",
            label.Number(next.Median),
            $"95 % interval {label.Number(five[0])} – {label.Number(five[^1])}, after {now}. The mean stay is {beds.StayDays.Fixed(1)} days{perAdmission}."
        );
    }

    public Chart Draw()
    {
        Period period = run.Horizon.Period;
        double[] past = Chart.Ends(period, period.EndOf(beds.RecentEnd, 1 - beds.Recent.Length), beds.Recent.Length);
        double[] ahead = Chart.Days(beds.Rows.Select(row => row.Unit.EndDate));
        Exceedance[] exceedances = location.Answers.Exceedances;
        var chart = new Chart("Beds", label.Axis(period)) { Rules = [.. ForecastCharts.RulesOf(exceedances)] };
        ForecastCharts.AddFan(
            chart,
            ahead,
            Array.ConvertAll(beds.Rows, row => Quantiles.Five(row.Values)),
            labelled: true
        );
        return ForecastCharts
            .AddChangingThreshold(chart, exceedances)
            .Add(Mark.Dots, beds.IsCounted ? "Reported" : "Implied", Palette.Ink, past, beds.Recent);
    }
}
