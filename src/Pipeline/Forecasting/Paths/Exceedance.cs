namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>The chance that one place's count is above a threshold, in one period and in any up to it.</summary>
internal sealed record Exceedance(Unit Unit, double Threshold, double InPeriod, double ByPeriod)
{
    /// <summary>Whether the threshold differs between the periods of the horizon.</summary>
    public bool IsChanging { get; init; }

    /// <summary>For each period of the horizon that it has a value for. The threshold is in the file's own unit.</summary>
    public static IEnumerable<Exceedance> Of(Outlook outlook, PlaceOutlook place, Threshold limit)
    {
        double[][] paths = SamplePaths.Alone(place, place.InHorizon);
        var hasPassed = new bool[SamplePaths.UsualCount];
        (int Index, Unit Unit)[] steps =
        [
            .. outlook.UnitsOf(place, outlook.Horizon.Target).Where(step => limit.On(step.Unit.EndDate) >= 0),
        ];
        bool isChanging = steps.DistinctBy(step => limit.On(step.Unit.EndDate)).Count() > 1;
        foreach ((int index, Unit unit) in steps)
        {
            double threshold = limit.On(unit.EndDate);
            bool[] isAbove = Array.ConvertAll(paths[index], count =>
                place.History.InFileUnits(count, place.Period) > threshold
            );
            hasPassed = [.. hasPassed.Zip(isAbove, (before, now) => before || now)];
            yield return new Exceedance(unit, threshold, Share(isAbove), Share(hasPassed)) { IsChanging = isChanging };
        }
    }

    private static double Share(bool[] paths) => (double)paths.Count(isTrue => isTrue) / paths.Length;
}
