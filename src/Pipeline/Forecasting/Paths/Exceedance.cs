namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>The chance that one place's count is above a threshold, in one period and in any up to it.</summary>
internal sealed record Exceedance(Unit Unit, double Threshold, double InPeriod, double ByPeriod)
{
    /// <summary>For each period of the horizon. The threshold is in the file's own unit.</summary>
    public static IEnumerable<Exceedance> Of(Outlook outlook, PlaceOutlook place, double threshold)
    {
        double[][] paths = SamplePaths.Alone(place, place.InHorizon);
        var hasPassed = new bool[SamplePaths.UsualCount];
        foreach ((int index, Unit unit) in outlook.UnitsOf(place, outlook.Horizon.Target))
        {
            bool[] isAbove = Array.ConvertAll(paths[index], count =>
                place.History.InFileUnits(count, place.Period) > threshold
            );
            hasPassed = [.. hasPassed.Zip(isAbove, (before, now) => before || now)];
            yield return new Exceedance(unit, threshold, Share(isAbove), Share(hasPassed));
        }
    }

    private static double Share(bool[] paths) => (double)paths.Count(isTrue => isTrue) / paths.Length;
}
