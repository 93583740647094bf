using FudanCcdc.Pipeline.Alerts;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline;

/// <summary>Settings of the <c>alerts</c> job.</summary>
public sealed record AlertOptions
{
    /// <summary>The period that holds this day is the first to be judged. By default, the last seven days or four weeks or months.</summary>
    public DateOnly? Since { get; init; }

    /// <summary>Only earlier dates are seen, as they were known on this one. By default, the day after the data end.</summary>
    public DateOnly? ReferenceDate { get; init; }

    /// <summary>The share of periods without an outbreak that may raise an alarm, from 0.000001 to 0.2.</summary>
    public double FalseAlarms { get; init; } = Detector.UsualLimit;

    /// <summary>Weekly sums daily counts into weeks. By default, the period of the counts.</summary>
    public TargetPeriod? Target { get; init; }

    /// <summary>The path of a table of days off: date, name and optionally location. By default, Christmas.</summary>
    public string? CalendarFile { get; init; }

    /// <summary>The mean days until a case is in the file, for one without vintages.</summary>
    public double? ReportDelayMean { get; init; }

    /// <summary>The path of a table with the columns location and population.</summary>
    public string? PopulationFile { get; init; }

    /// <summary>Appends the rate among so many people to each row.</summary>
    public double? Per { get; init; }

    /// <summary>The path of a table with the columns location and location_name, for the report.</summary>
    public string? NamesFile { get; init; }

    /// <summary>What the report calls the numbers, such as "admissions". By default, taken from the file.</summary>
    public string? Label { get; init; }

    /// <summary>What to take from the table.</summary>
    public ReadOptions Reading { get; init; } = new();
}
