using FudanCcdc.Mechanistic.Renewal;
using FudanCcdc.Pipeline.Fits;

namespace FudanCcdc.Pipeline.Evaluation;

/// <summary>
/// A location's numbers. Forecasts hold five levels: the ends of the 95 % and 50 % intervals, around the median.
/// </summary>
/// <param name="Latest">Cases in the last seven days seen, or in the last month, by the nowcast.</param>
/// <param name="Growth">The daily growth rate over the last two weeks or months.</param>
/// <param name="Reproduction">R through time; none for months, or with no case.</param>
/// <param name="NewChain">The new-chain warning, if there is one.</param>
/// <param name="Next">Cases in the first week or month forecast, or from daily counts in the next seven days.</param>
/// <param name="RecentEnd">The end of the last period in <paramref name="Recent"/>.</param>
/// <param name="Recent">Cases in recent periods, as reported.</param>
/// <param name="FanStart">The end of the first period in <paramref name="Fan"/>.</param>
/// <param name="Fan">The forecast at each horizon.</param>
/// <param name="Happened">The outcome at each horizon; NaN where it is not known.</param>
internal sealed record LocationPicture(
    double Latest,
    double Growth,
    ReproductionRow[] Reproduction,
    string? NewChain,
    double[] Next,
    DateOnly RecentEnd,
    double[] Recent,
    DateOnly FanStart,
    double[][] Fan,
    double[] Happened
)
{
    /// <summary><see cref="Latest"/> as it has been reported so far.</summary>
    public double Reported { get; init; }

    /// <summary>The chance that <see cref="Next"/> is above <see cref="Latest"/>.</summary>
    public double ChanceOfRise { get; init; }

    /// <summary>How each companion signal moved its forecast.</summary>
    public SignalMove[] Moves { get; init; } = [];

    /// <summary>The last days of the periods that have a nowcast.</summary>
    public DateOnly[] NowcastEnds { get; init; } = [];

    /// <summary>The five levels of each of those.</summary>
    public double[][] Nowcast { get; init; } = [];

    /// <summary>Whether the last two weeks or months have cases enough for their ratio to be shown.</summary>
    public bool HasTrend { get; init; }

    /// <summary>Whether the latest is above the one before by more than counting noise.</summary>
    public bool HasRisen { get; init; }

    /// <summary>Whether the latest has so many cases that a jump to it is no chance.</summary>
    public bool IsBusy { get; init; }

    /// <summary>The last day of <see cref="Next"/>.</summary>
    public DateOnly NextEnd { get; init; }

    public required Intensity Intensity { get; init; }

    /// <summary>The newest R, where there are cases enough to show it by itself.</summary>
    public LogEstimate? FirmReproduction =>
        Reproduction is [.., { Basis: not Basis.FewCases } last] ? last.Reproduction : null;

    /// <summary>Whether the last days look unreported, so that neither the trend nor the forecast can be trusted.</summary>
    public bool IsFading { get; init; }

    /// <summary>Null for rates and shares.</summary>
    public OutbreakPicture? Outbreak { get; init; }

    /// <summary>Only a file's largest locations have these three.</summary>
    public SeasonPicture? Season { get; init; }

    public TransmissionContext? Context { get; init; }

    public TrackRecord? Record { get; init; }

    /// <summary>Null without an epidemic threshold.</summary>
    public Onset? Onset { get; init; }

    /// <summary><see cref="Recent"/>, with the last day of each of the horizon's periods.</summary>
    public IEnumerable<(DateOnly Date, double Value)> RecentByDate(Period period) =>
        period.Ends(period.EndOf(RecentEnd, 1 - Recent.Length), Recent.Length).Zip(Recent);
}

/// <summary>What one companion signal did to a location's median.</summary>
/// <param name="Name">The signal.</param>
/// <param name="Weight">The weight that it has earned in the file, where 1 is that of a good signal.</param>
/// <param name="First">The relative change in the first week or month forecast.</param>
/// <param name="Last">The same in the last, or in the fourth of more weeks.</param>
internal sealed record SignalMove(string Name, double Weight, double First, double Last);
