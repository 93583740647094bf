using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>
/// Joint samples for any location and period, since CHAP wants a row for each even where counts are missing.
/// </summary>
internal sealed class ChapDraws
{
    private readonly Dictionary<string, (PlaceOutlook Place, double[][] Ahead)> places;
    private readonly string[] names;
    private readonly IReadOnlyDictionary<string, double> people;
    private readonly int count;

    public ChapDraws(Outlook outlook, DateOnly last, IReadOnlyDictionary<string, double> people, int count)
    {
        (this.people, this.count) = (people, count);
        var paths = SamplePaths.OfSamples(outlook, seed: 1);
        PlaceOutlook[] made = [.. outlook.Places.Where(place => place.Failure is null && place.Ahead.Length > 0)];
        names = Array.ConvertAll(made, place => place.Location);
        places = Cores
            .Map(made, place => (place, paths.Ahead(place, place.IndexOf(last) + 1, count)))
            .ToDictionary(entry => entry.place.Location);
    }

    public bool IsEmpty => names.Length == 0;

    public bool Has(string location) => places.ContainsKey(location);

    /// <summary>
    /// A location without a forecast takes each sample from another in turn, scaled by population if known.
    /// </summary>
    public double[] Of(string location, DateOnly end) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(sample =>
                {
                    string source = Has(location) ? location : names[sample * names.Length / count];
                    double scale =
                        people.TryGetValue(location, out double own) && people.TryGetValue(source, out double other)
                            ? own / other
                            : 1;
                    return Math.Round(scale * PeriodOf(source, end)[sample], 2);
                }),
        ];

    /// <summary>Where reports stopped over a year before, the same time of year in the year that is in reach.</summary>
    private double[] PeriodOf(string location, DateOnly end)
    {
        (PlaceOutlook place, double[][] ahead) = places[location];
        return ahead[Math.Min(place.IndexOf(end) % place.Period.InYear, ahead.Length - 1)];
    }
}
