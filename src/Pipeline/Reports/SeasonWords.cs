using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using static FudanCcdc.Pipeline.Reports.ForecastWords;

namespace FudanCcdc.Pipeline.Reports;

/// <summary>The sentences on a forecast's peak, thresholds and what-if.</summary>
internal sealed record SeasonWords(ForecastSummary Run)
{
    /// <summary>From this chance on, a peak is spoken of as past.</summary>
    private const double SurelyPassed = 0.9;

    private ForecastWords Words => new(Run.Label, Run.Horizon);

    private Period Period => Run.Horizon.Period;

    /// <summary>Those of the only location, or of the largest, which is the total if there is one.</summary>
    public IEnumerable<string> Headlines()
    {
        if (
            Run.Locations.Where(location => location.Picture is not null).MaxBy(location => location.Picture!.Latest)
            is not LocationSummary largest
        )
        {
            return [];
        }

        string name = Run.Locations.Length == 1 ? "" : largest.Name + ": ";
        IEnumerable<string> lines = Of(largest.Answers).Select(line => name + line);
        return Run.Intervention is null ? lines : lines.Append(Run.Intervention.Assumptions);
    }

    public IEnumerable<string> Of(PathAnswers answers) =>
        [
            .. answers.Peak is null ? [] : (string[])[Peak(answers.Peak)],
            .. answers.Exceedances.GroupBy(row => row.Threshold).Select(rows => Threshold(rows.Last())),
            .. answers.WhatIf.Length == 0 ? [] : (string[])[WhatIf(answers.WhatIf)],
        ];

    private string Peak(PeakForecast peak)
    {
        string height = $"{Run.Label.Number(peak.Height[Median])} (95 % interval {Words.Interval(peak.Height, Low95)})";
        string doubt =
            (peak.Season.EarlierYears == 0 ? " With no earlier season, this covers only half a year each way." : "")
            + (peak.Unreported > 0 ? $" It allows for {peak.Unreported.Of(Period.Name)} without a report." : "");
        string when = $"in the {Period.Name} ending {peak.Date[Median].Iso()}";
        return peak.ChancePassed >= SurelyPassed
            ? $"The season's peak has passed, with a chance of {Chance(peak.ChancePassed)}: {height}, {when}.{doubt}"
            : $"The season's peak is expected {when} "
                + $"(95 % interval {peak.Date[0].Iso()} to {peak.Date[^1].Iso()}), at {height}. "
                + $"The chance that it has passed is {Chance(peak.ChancePassed)}.{doubt}";
    }

    private string Threshold(Exceedance last) =>
        $"The chance of a {Period.Name} above {last.Threshold.Short()} "
        + $"by {last.Unit.EndDate.Iso()} is {Chance(last.ByPeriod)}.";

    private string WhatIf(QuantileForecast[] rows)
    {
        IEnumerable<string> changes = Run.Intervention!.Scalings.Select(scaling =>
            $"{scaling.Symbol} × {scaling.Factor.Exact()} from {scaling.From.Iso()}"
        );
        string?[] effects =
        [
            Effect(InterventionEffect.Averted, (amount, date) => $"{amount} averted by {date}"),
            Effect(InterventionEffect.SeasonAverted, (amount, _) => $"{amount} averted by the season's end"),
            Effect(InterventionEffect.PeakChange, (amount, _) => $"a change of {amount} in the peak"),
        ];
        string said = string.Join("; ", effects.OfType<string>().DefaultIfEmpty("see what-if.csv"));
        return $"With {string.Join(" and ", changes)}: {said}.";

        string? Effect(string target, Func<string, string, string> say)
        {
            if (rows.LastOrDefault(row => row.Unit.Target == target) is not QuantileForecast row)
            {
                return null;
            }

            string[] five = Array.ConvertAll(Quantiles.Five(row.Values), Run.Label.Number);
            return say($"{five[Median]} (95 % interval {five[0]} to {five[^1]})", row.Unit.EndDate.Iso());
        }
    }

    /// <summary>Some hundreds of paths cannot show that anything is certain.</summary>
    private static string Chance(double share) =>
        share switch
        {
            < 0.01 => "under 1 %",
            > 0.99 => "over 99 %",
            _ => share.Percent(),
        };
}
