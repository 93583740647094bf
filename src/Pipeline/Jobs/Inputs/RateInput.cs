using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>Checks that a run can have the rates that are asked of it.</summary>
internal static class RateInput
{
    public static Annex AnnexOf(CaseTable data, double? per, Populations populations)
    {
        string? fault = per switch
        {
            null => null,
            not (>= 1 and < double.PositiveInfinity) =>
                $"--per takes a number of people from 1 up, such as 100000, not {per}.",
            _ when !data.Feeds[0].Measure.AddsUpOverPlaces() =>
                $"{data.Source}: its numbers are rates or shares already. Leave out --per.",
            _ when populations.ByLocation.Count == 0 =>
                $"--per needs the populations of the locations of {data.Source}. Give them with --population.",
            _ => null,
        };
        return fault is null ? Annex.Of(data, per, populations.ByLocation) : throw new InputException(fault);
    }
}
