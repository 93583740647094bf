namespace FudanCcdc.Pipeline.Hubs;

/// <summary>
/// Turns one location's forecast into what a target asks for. Each method throws <see cref="InputException"/> with the
/// reason if it cannot.
/// </summary>
/// <param name="target">The target.</param>
/// <param name="settings">What the hub defines in prose.</param>
/// <param name="horizons">Those to send.</param>
/// <param name="sampleCount">How many samples to send, if the target allows that.</param>
internal sealed class TargetAnswers(HubTarget target, SubmissionSettings settings, int[] horizons, int sampleCount)
{
    /// <summary>The standard error of a probability from this many paths is at most 0.016.</summary>
    private const int PathCount = 1000;

    private const int MostSamples = 10_000;

    public IEnumerable<Answer> Steps(PlaceForecast place)
    {
        int[] sent = Sent(place, place.Reaches);
        foreach (OutputType output in target.Task.OutputTypes)
        {
            double[][] samples = SampleCount(output) is int count
                ? place.Paths(sent.Select(place.Dates.EndOf), count)
                : [];
            foreach ((int step, int horizon) in sent.Index())
            {
                Distribution forecast = place.At(horizon)!;
                if (Write(place, output, horizon, forecast, samples.Select(path => path[step])) is Answer answer)
                {
                    yield return answer;
                }
            }
        }
    }

    public IEnumerable<Answer> Changes(PlaceForecast place, RateChange rule)
    {
        if (rule.Per is not null && place.Population is null)
        {
            throw new InputException("no population is known. Give a table with --population");
        }

        int[] sent = Sent(place, horizon => place.Reaches(horizon) && place.Reaches(rule.BaselineHorizon));
        double[][] paths = place.Paths(sent.Prepend(rule.BaselineHorizon).Select(place.Dates.EndOf), PathCount);
        foreach (OutputType output in target.Task.OutputTypes.Where(output => output.Name == "pmf"))
        {
            foreach ((int step, int horizon) in sent.Index())
            {
                Dictionary<string, int> tally = paths
                    .CountBy(path => rule.CategoryOf(path[step + 1] - path[0], horizon, place.Population ?? 0))
                    .ToDictionary();
                double[] counts = [.. rule.Categories.Select(category => (double)tally.GetValueOrDefault(category))];
                yield return new Answer(horizon, output, rule.Categories, Probabilities.From(counts, _ => true));
            }
        }
    }

    public IEnumerable<Answer> InLevels(PlaceForecast place, Levels levels)
    {
        int[] sent = Sent(place, place.Reaches);
        double[][] paths = place.Paths(sent.Select(place.Dates.EndOf), PathCount);
        return from output in target.Task.OutputTypes
            where output.Name == "pmf"
            from horizon in sent.Index()
            let tally = levels.Tally(
                paths.Select(path => path[horizon.Index]),
                place.Outlook.Location,
                place.Population
            )
            select new Answer(horizon.Item, output, levels.Categories, Probabilities.From(tally, _ => true));
    }

    public IEnumerable<Answer> PeakHeight(PlaceForecast place, DateOnly[] season)
    {
        double[] heights = Array.ConvertAll(SeasonPaths(place, season), SeasonPeak.Height);
        Distribution forecast = Distribution.Of(heights);
        return target
            .Task.OutputTypes.Select(output => Write(place, output, horizon: null, forecast, Samples(output)))
            .OfType<Answer>();

        IEnumerable<double> Samples(OutputType output) =>
            Enumerable.Range(0, SampleCount(output) ?? 0).Select(sample => heights[sample % heights.Length]);
    }

    public IEnumerable<Answer> PeakWeek(PlaceForecast place, DateOnly[] season)
    {
        double[] tally = SeasonPeak.Tally(SeasonPaths(place, season));
        double[] chances = Probabilities.From(tally, week => tally[week] > 0 || season[week] >= place.LastDay);
        foreach (OutputType output in target.Task.OutputTypes.Where(output => output.Name is "pmf" or "cdf"))
        {
            string[] ids = [.. output.Ids.All.Order(StringComparer.Ordinal)];
            yield return new Answer(null, output, ids, [.. ids.Select(Formats.ParseIso).Select(Chance)]);

            double Chance(DateOnly? listed) =>
                Math.Min(1, chances.Where((_, week) => Counts(season[week], listed)).Sum());

            bool Counts(DateOnly week, DateOnly? listed) => output.Name == "pmf" ? week == listed : week <= listed;
        }
    }

    private static double[][] SeasonPaths(PlaceForecast place, DateOnly[] season)
    {
        if (place.Dates.Period != Period.WeekEndingOn(season[0]))
        {
            throw new InputException("the season's weeks do not end on the same day as those of the data");
        }

        return place.Reaches(1) ? place.Season(season, PathCount) : throw place.Stale();
    }

    private int[] Sent(PlaceForecast place, Predicate<int> canBeSent)
    {
        int[] sent = Array.FindAll(horizons, canBeSent);
        if (sent.Length == 0)
        {
            throw place.Stale();
        }

        int[] missing = [.. target.RequiredHorizons.Except(sent)];
        return missing.Length == 0
            ? sent
            : throw new InputException(
                $"the hub requires horizon {missing[0]}, which data that end on {place.LastDay.Iso()} do not give"
            );
    }

    private int? SampleCount(OutputType output)
    {
        bool isSent = settings.Samples || output.IsRequired || target.Task.OutputTypes.Count == 1;
        return isSent && output.Samples is { MinSamples: <= MostSamples } rules
            ? Math.Max(rules.MinSamples, Math.Min(sampleCount, Math.Min(MostSamples, rules.MaxSamples)))
            : null;
    }

    private Answer? Write(
        PlaceForecast place,
        OutputType output,
        int? horizon,
        Distribution forecast,
        IEnumerable<double> samples
    )
    {
        bool isWhole = settings.WholeCounts && place.Measure == Measure.Count;
        double[] values = [.. samples.Select(value => Distribution.Fit(value, output.Value, isWhole))];
        return values.Length > 0 ? new Answer(horizon, output, [], values) : forecast.As(output, horizon, isWhole);
    }
}
