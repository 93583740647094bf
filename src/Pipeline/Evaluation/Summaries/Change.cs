namespace FudanCcdc.Pipeline.Evaluation;

internal enum ChangeKind
{
    /// <summary>A period that the earlier run forecast has been reported.</summary>
    Outcome,

    /// <summary>Both runs forecast a period.</summary>
    Forecast,

    /// <summary>A period's report is no longer what the earlier run saw.</summary>
    Revised,

    /// <summary>Only this run forecasts the location.</summary>
    Added,

    /// <summary>Only the earlier run did.</summary>
    Dropped,

    /// <summary>As <see cref="Outcome"/>, of patients that have been counted.</summary>
    BedsOutcome,

    /// <summary>As <see cref="Forecast"/>, of beds.</summary>
    BedsForecast,
}

/// <summary>One row of changes.csv.</summary>
/// <param name="Location">Where.</param>
/// <param name="Kind">What has changed.</param>
/// <param name="Date">The period's last day; null for a whole location.</param>
/// <param name="Before">The earlier run's median, or the report that it saw.</param>
/// <param name="Now">This run's median, or the report that it sees. An outcome is its nowcast.</param>
/// <param name="Low">The ends of the earlier run's 95 % interval.</param>
/// <param name="High">See <paramref name="Low"/>.</param>
internal sealed record Change(
    string Location,
    ChangeKind Kind,
    DateOnly? Date = null,
    double Before = double.NaN,
    double Now = double.NaN,
    double Low = double.NaN,
    double High = double.NaN
)
{
    /// <summary>The relative change; not finite from 0.</summary>
    public double Relative => (Now / Before) - 1;

    public bool IsOutside => Now < Low || Now > High;
}

/// <summary>What has changed since an earlier run.</summary>
/// <param name="ReferenceDate">That run's.</param>
/// <param name="Dropped">Its locations that this one lacks.</param>
internal sealed record EarlierForecast(DateOnly ReferenceDate, string[] Dropped);
