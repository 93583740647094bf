namespace FudanCcdc.Pipeline;

/// <summary>How admissions become beds. Give a column of patients, a mean stay, or both.</summary>
public sealed record BedOptions
{
    /// <summary>The header of the patients in hospital, in the table of admissions.</summary>
    public string? Column { get; init; }

    /// <summary>The mean days of a stay, from 0.5 to 120. By default it is fitted to <see cref="Column"/>.</summary>
    public double? StayMean { get; init; }

    /// <summary>Their SD, from a tenth of the mean to three times it. By default, the mean.</summary>
    public double? StaySd { get; init; }
}
