using FudanCcdc.Learning.Networks;
using FudanCcdc.Learning.Training;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>
/// What a file's own past teaches a season network: new last layers, two plainer forecasts' shares of the median, and
/// the spread at each range. The network is judged before it is tuned, so that its errors do not flatter it.
/// </summary>
internal sealed class SeasonAdaptation
{
    /// <summary>
    /// Tuning reaches half its strength at this many years, since a few seasons teach mostly their accidents.
    /// </summary>
    private const double HalfwayYears = 5;
    private const double Steepness = 3;
    private const double LeastStrength = 0.05;
    private const int Steps = 200;
    private const int BatchSize = 64;
    private const double FullLearningRate = 0.002;

    /// <summary>The tuned network's share of the forecast. The rest is the network as it was trained.</summary>
    public const float TunedShare = 0.6f;

    /// <summary>
    /// The shares of the regression and of the usual level before they are judged, their SDs and their limits.
    /// </summary>
    private static readonly Adviser[] Advisers =
    [
        new(Prior: 0.2, Doubt: 0.1, Most: 0.5),
        new(Prior: 0, Doubt: 0.15, Most: 0.7),
    ];

    /// <summary>
    /// Forecasts from nearby origins share their outcomes, so a year holds only this many separate errors.
    /// </summary>
    private const double ErrorsInYear = 8;

    /// <summary>
    /// Errors are judged around these two leads, in years, and the factor runs straight between them.
    /// </summary>
    private const double NearYears = 0.1;
    private const double FarYears = 0.5;

    /// <summary>
    /// A factor is pulled to 1 as if by this many years that needed none, and by this many forecasts.
    /// </summary>
    private const double PriorYears = 2;
    private const double PriorForecasts = 20;

    /// <summary>An error that became known this many years ago counts half in the spread.</summary>
    private const double HalfLifeYears = 1;

    /// <summary>An error counts up to this many SDs.</summary>
    private const double LargestError = 4;

    /// <summary>
    /// The middle follows the errors' mean size, and the tails their root mean square. A normal law has these.
    /// </summary>
    private const double MeanError = 0.8;
    private const double MeanSquare = 1;

    /// <summary>Under this count, ties at zero say nothing about an interval's width.</summary>
    private const double FewestCases = 3;

    /// <summary>An interval of whole counts holds both its ends, so it would cover a little too much.</summary>
    private const double WholeMargin = 0.98;

    /// <summary>A short past has held few surprises, so its tails are widened by up to this.</summary>
    private const double TailMargin = 1.1;

    private readonly double[] shares;
    private readonly Stretch near;
    private readonly Stretch far;

    /// <param name="ensemble">The network as it was trained.</param>
    /// <param name="byOrigin">The file's past.</param>
    /// <param name="predict">Gives the 23 quantiles of the baseline's error, by that network.</param>
    public SeasonAdaptation(QuantileEnsemble ensemble, PastQuestion[][] byOrigin, Func<float[], double[]> predict)
    {
        Example[] examples = [.. byOrigin.SelectMany(origin => origin).Select(question => question.Example)];
        int latest = examples.Select(example => example.Time).DefaultIfEmpty().Max();
        double years = (latest - examples.Select(example => example.Time).DefaultIfEmpty().Min()) / Period.DaysInYear;
        double strength = 1 / (1 + Math.Pow(HalfwayYears / years, Steepness));
        TrainingOptions options = SeasonRecipe.Options(Steps, seed: 1) with
        {
            BatchSize = BatchSize,
            LearningRate = FullLearningRate * strength,
        };
        Tuned = strength < LeastStrength ? null : HeadTuner.Tune(ensemble, examples, options);

        Advice[][] advice = Cores.Map(byOrigin, origin => Array.ConvertAll(origin, Judge));
        shares = EarnedWeights.Of(advice, Advisers, ErrorsInYear * years / Math.Max(1, advice.Length));
        (PastQuestion Question, Advice Advice)[] judged =
        [
            .. byOrigin
                .SelectMany(origin => origin)
                .Zip(advice.SelectMany(origin => origin))
                .Where(pair => pair.Second.Trial.LatestWeek >= FewestCases),
        ];

        // Tuning has already learnt a part of the same lesson.
        double trust = years / (years + PriorYears) * (1 - (TunedShare * strength));
        near = Needed(yearsAhead => 1 - Farness(yearsAhead));
        far = Needed(Farness);

        Advice Judge(PastQuestion question)
        {
            double[] forecast = predict(question.Example.Input);
            double median = forecast[Quantiles.Median];
            var trial = new Trial(
                0,
                LogHistory.ToCount(question.Baseline + median),
                forecast,
                question.Example.Targets[0]
            );
            return new Advice(trial, Shifts(question.Baseline + median, question.Advice));
        }

        Stretch Needed(Func<double, double> bearing)
        {
            double sizes = PriorForecasts * MeanError;
            double squares = PriorForecasts * MeanSquare;
            double weights = PriorForecasts;
            foreach ((PastQuestion question, Advice past) in judged)
            {
                double age = ((latest - question.Example.Time) / Period.DaysInYear) - question.YearsAhead;
                double weight = bearing(question.YearsAhead) * Math.Pow(0.5, age / HalfLifeYears);
                double size = SizeOfError(past.Trial);
                sizes += weight * size;
                squares += weight * size * size;
                weights += weight;
            }

            return new Stretch(
                WholeMargin * Math.Pow(sizes / weights / MeanError, trust),
                WholeMargin
                    * Math.Pow(TailMargin, 1 - strength)
                    * Math.Pow(Math.Sqrt(squares / weights / MeanSquare), trust)
            );
        }
    }

    /// <summary>Null for a short file.</summary>
    public QuantileEnsemble? Tuned { get; }

    /// <summary>The network's median, moved towards the regression and the usual level. All are log counts.</summary>
    public double Median(double network, double[] advice) =>
        network + Shifts(network, advice).Zip(shares, (shift, share) => shift * share).Sum();

    public Stretch StretchAt(double yearsAhead) =>
        new(
            double.Lerp(near.Inner, far.Inner, Farness(yearsAhead)),
            double.Lerp(near.Outer, far.Outer, Farness(yearsAhead))
        );

    /// <summary>
    /// The plainer forecasts are means, which among small counts lie above the median, so they say less there.
    /// </summary>
    private static double[] Shifts(double network, double[] advice)
    {
        double count = LogHistory.ToCount(network);
        return Array.ConvertAll(advice, log => (log - network) * count / (count + FewestCases));
    }

    private static double Farness(double yearsAhead) =>
        Math.Clamp((yearsAhead - NearYears) / (FarYears - NearYears), 0, 1);

    /// <summary>In SDs of the side on which the outcome fell.</summary>
    private static double SizeOfError(Trial trial)
    {
        double error = trial.Outcome - trial.Median;
        double oneDeviation =
            Quantiles.Interpolate(Quantiles.Deviates, trial.Forecast, error < 0 ? -1 : 1) - trial.Median;
        return Math.Min(LargestError, Math.Abs(error) / (Math.Abs(oneDeviation) + 1e-3));
    }
}
