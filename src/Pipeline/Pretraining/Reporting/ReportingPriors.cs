namespace FudanCcdc.Pipeline.Pretraining;

/// <summary>
/// What <see cref="Reporting"/> assumes of a table. SDs are on the log scale, and what is not set is zero.
/// </summary>
internal sealed record ReportingPriors
{
    public static ReportingPriors Daily { get; } =
        new()
        {
            DaysInReport = 1,
            Size = Prior.LogUniform(8, 50_000),
            SizeIsPeak = true,
            Trickle = Prior.LogUniform(0.005, 1),
            WeekdayShare = 0.8,
            Scatter = Prior.LogUniform(0.03, 0.4),
            LastingError = Prior.LogUniform(0.01, 0.1),
            LastingClusters = Prior.Uniform(0, 1.5),
            MemoryReports = 8,
        };

    public static ReportingPriors Weekly { get; } =
        new()
        {
            DaysInReport = Period.DaysInWeek,
            Size = Prior.LogUniform(3, 3000),
            SizeSpread = Prior.Uniform(0.5, 1.3),
            Background = Prior.LogUniform(0.005, 0.4),
            Scatter = Prior.LogUniform(0.03, 0.3),
            ScatterSpread = 0.35,
            Clusters = Prior.LogUniform(1, 4),
            LastingError = Prior.LogUniform(0.03, 0.2),
            SharedError = Prior.LogUniform(0.01, 0.08),
            MemoryReports = 3,
            ChristmasError = Prior.Uniform(-0.25, 0.15),
            OutlierChance = Prior.LogUniform(0.001, 0.03),
            MissingChance = 0.005,
        };

    /// <summary>Weeks of a rare disease, in places of very different sizes.</summary>
    public static ReportingPriors Sparse { get; } =
        Weekly with
        {
            Size = Prior.LogUniform(0.3, 50),
            SizeSpread = Prior.Uniform(1, 3),
            Background = Prior.Zero,
        };

    public required int DaysInReport { get; init; }

    /// <summary>The cases in a typical place's mean report, or in its peak, and the SD of places around that.</summary>
    public required Prior Size { get; init; }
    public bool SizeIsPeak { get; init; }
    public Prior SizeSpread { get; init; }

    /// <summary>
    /// Cases that come whatever the epidemic does: as a share of the size, and as a count in each report.
    /// </summary>
    public Prior Background { get; init; }
    public Prior Trickle { get; init; }

    /// <summary>The share of agencies whose counts depend on the weekday.</summary>
    public double WeekdayShare { get; init; }

    /// <summary>A report's scatter beyond Poisson noise in a typical place, and the SD of places around that.</summary>
    public required Prior Scatter { get; init; }
    public double ScatterSpread { get; init; }

    /// <summary>Cases come in clusters, so small counts vary by up to this many times Poisson's variance.</summary>
    public Prior Clusters { get; init; } = Prior.Uniform(1, 1);

    /// <summary>
    /// SD of an error that lasts, in one place and in all of them, and the reports for which it does.
    /// </summary>
    public required Prior LastingError { get; init; }
    public Prior SharedError { get; init; }
    public required double MemoryReports { get; init; }

    /// <summary>A cluster that spans several reports adds this over √cases to the SD of the lasting error.</summary>
    public Prior LastingClusters { get; init; }

    /// <summary>The change in a report whose middle falls in Christmas.</summary>
    public Prior ChristmasError { get; init; }

    /// <summary>The chances that a report is far too low or too high, and that it is missing.</summary>
    public Prior OutlierChance { get; init; }
    public double MissingChance { get; init; }
}
