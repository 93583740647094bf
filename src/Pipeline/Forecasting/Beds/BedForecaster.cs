namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>One location's beds.</summary>
/// <param name="Outlook">Their past and their quantiles, by the horizon's period.</param>
/// <param name="Flow">How they follow from its admissions; null if it has no forecast.</param>
/// <param name="Counted">The patients in each period of its past, where they were counted; null if they were not of late.</param>
internal sealed record BedOutlook(PlaceOutlook Outlook, BedFlow? Flow, double[]? Counted)
{
    /// <summary>Warnings for status.csv.</summary>
    public IEnumerable<string> Flags =>
        Outlook.Failure is string reason
            ? ["no beds: " + reason.TrimEnd('.')]
            : Outlook.Flags.Select(flag => "beds: " + flag);

    public static BedOutlook Failed(PlaceOutlook admitted, string reason) =>
        new(admitted.Failed(reason), Flow: null, Counted: null);
}

/// <summary>Takes each path of admissions through the stay, and joins the result with the beds' own forecast.</summary>
/// <param name="stays">The stay that was given, or else those to fit among.</param>
/// <param name="referenceDate">That of the forecasts.</param>
internal sealed class BedForecaster(Stay[] stays, DateOnly referenceDate)
{
    /// <summary>The past that is kept, and how old the last count of patients may be.</summary>
    private const int WeeksKept = 104;
    public const int OldestWeeks = 4;

    /// <summary>The flow's own error on each path.</summary>
    private static readonly double[] Errors = Copula.PureNoise.Draw(SamplePaths.UsualCount, new Random(2)).First();

    /// <summary>The share that the beds' own forecast has, on the log scale. A benchmark tries each alone.</summary>
    public required double OwnShare { get; init; }

    /// <param name="admitted">The forecast of a location's admissions.</param>
    /// <param name="occupied">That of its patients, if they are counted.</param>
    public BedOutlook Of(PlaceOutlook admitted, PlaceOutlook? occupied)
    {
        if (admitted.Failure is string failure)
        {
            return BedOutlook.Failed(admitted, failure);
        }

        Period period = admitted.Period;
        int week = period.InWeekOrMonth;
        int length = Math.Clamp(-admitted.IndexOf(admitted.History.Series.Start), 1, WeeksKept * week);
        DateOnly[] past = period.Ends(admitted.EndOf(-length), length);
        double[] admissions = WithoutGaps(ValuesOf(admitted, past));
        double[] beds = occupied is null ? Array.ConvertAll(past, _ => double.NaN) : ValuesOf(occupied, past);
        BedFlow? flow = BedFlow.Fit(stays, admissions, beds, week)
            ?? (stays is [Stay given] ? new BedFlow(given) : null);
        if (flow is null)
        {
            string reason = "its patients are known on too few dates to fit a stay. Give --stay-mean.";
            return BedOutlook.Failed(admitted, reason);
        }

        int counted = Array.FindLastIndex(beds, patients => patients >= 0);
        bool isCounted = counted >= 0 && counted >= length - (OldestWeeks * week);
        double[] known =
        [
            .. beds.Select((patients, index) => patients >= 0 ? patients : flow.Implied(admissions, index)),
        ];
        int start = isCounted ? counted : length - 1;
        double[][] ahead = [.. Flowed(admitted, admissions, flow, start, known[start]).Select(Joined)];
        var series = new CaseSeries(
            admitted.Location,
            past[0],
            known,
            period.IsDay ? CountKind.Daily : CountKind.Weekly
        )
        {
            Period = period,
            Measure = Measure.Stock,
        };
        History history = History.KnownOn(new CaseFeed(series), referenceDate).AsCounts();
        return new BedOutlook(admitted.Beside(history, ahead), flow, isCounted ? beds : null);

        double[] Joined(double[] flowed, int step)
        {
            if (occupied is not { Failure: null } || occupied.CountsOf(admitted.EndOf(step)) is not double[] own)
            {
                return flowed;
            }

            // A period whose patients are already counted needs no flow.
            double share = occupied.IndexOf(admitted.EndOf(step)) < 0 ? 1 : OwnShare;
            return
            [
                .. flowed.Zip(occupied.Output(own, period), (one, other) =>
                    LogHistory.ToCount(double.Lerp(Log(one), Log(other), share))
                ),
            ];
        }
    }

    private static double Log(double count) => Math.Log(count + LogHistory.Offset);

    private static double[] ValuesOf(PlaceOutlook place, DateOnly[] ends)
    {
        History history = place.Nowcast.Corrected;
        var totals = new PeriodTotals(history.Series);
        bool isDivided = !history.Scale.AddsUpOverTime && !history.Period.IsDay && history.Period != place.Period;
        return Array.ConvertAll(ends, end =>
            isDivided ? double.NaN : history.InFileUnits(totals.In(place.Period, end), place.Period)
        );
    }

    /// <summary>An unknown or negative period has the admissions of the one before it.</summary>
    private static double[] WithoutGaps(double[] admissions)
    {
        double last = admissions.FirstOrDefault(count => count >= 0);
        return Array.ConvertAll(admissions, count => last = count >= 0 ? count : last);
    }

    /// <summary>The quantiles of each period of the horizon, from the patients who were in at some period.</summary>
    private static IEnumerable<double[]> Flowed(
        PlaceOutlook admitted,
        double[] admissions,
        BedFlow flow,
        int start,
        double patients
    )
    {
        double[][] ahead = SamplePaths.Alone(admitted, admitted.InHorizon);
        double[][] paths =
        [
            .. Errors.Select((_, path) => (double[])[.. admissions, .. ahead.Select(period => period[path])]),
        ];
        double[] remaining = flow.Remaining(admissions, start, patients, paths[0].Length - 1 - start);
        for (int period = admissions.Length; period < paths[0].Length; period++)
        {
            double weeks = (double)(period - start) / admitted.Period.InWeekOrMonth;
            var draws = new double[paths.Length];
            for (int path = 0; path < paths.Length; path++)
            {
                double beds = remaining[period - start - 1] + flow.Added(paths[path], start, period);
                draws[path] = LogHistory.ToCount(Log(beds) + (flow.ErrorAt(weeks, beds) * Errors[path]));
            }

            yield return DrawQuantiles.Of(draws);
        }
    }
}
