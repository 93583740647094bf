namespace FudanCcdc.Pipeline.Pretraining;

/// <summary>What <see cref="TrendRegion"/> assumes. SDs are on the log scale, and what is not set is zero.</summary>
internal sealed record TrendPriors
{
    /// <summary>For daily tables. Growth varies about as much as in their epidemics.</summary>
    public static TrendPriors Waves { get; } =
        new()
        {
            DelayDays = EpidemicPriors.Emerging.GenerationDays,
            PlaceDelayWeeks = Prior.Uniform(1, 2),
            SharedSize = Prior.LogUniform(0.5, 2.2),
            LocalSize = Prior.LogUniform(0.4, 1.8),
            SmoothWeeks = Prior.LogUniform(1.7, 6.5),
        };

    /// <summary>For weekly tables. Growth varies about as much as in their epidemics.</summary>
    public static TrendPriors Seasons { get; } =
        new()
        {
            SeasonalShare = 0.8,
            SeasonSize = Prior.LogUniform(0.3, 2.4),
            Overtone = Prior.Uniform(0, 0.35),
            PlaceDelayWeeks = Prior.LogUniform(0.5, 4),
            YearDelayWeeks = Prior.LogUniform(0.5, 5),
            SharedSize = Prior.LogUniform(0.22, 1.3),
            LocalSize = Prior.LogUniform(0.1, 0.7),
            SmoothWeeks = Prior.LogUniform(2.1, 8),
        };

    /// <summary>For long tables, which also show what changes over years.</summary>
    public static TrendPriors ManyYears { get; } =
        new()
        {
            SeasonalShare = 0.88,
            SeasonSize = Prior.LogUniform(0.2, 2.4),
            SeasonSizeSpread = 0.25,
            Overtone = Prior.Uniform(0, 0.45),
            YearSize = Prior.Uniform(0, 0.45),
            PlaceDelayWeeks = Prior.LogUniform(0.5, 12),
            DelaysDepartures = false,
            YearDelayWeeks = Prior.LogUniform(0.5, 4),
            LocalDelayShare = 0.6,
            SharedSize = Prior.LogUniform(0.1, 1.2),
            LocalSize = Prior.LogUniform(0.15, 1.2),
            SmoothWeeks = Prior.LogUniform(2.1, 11),
            CyclicShare = 0.5,
            Unrest = Prior.Uniform(0, 0.6),
            DriftSize = Prior.LogUniform(0.05, 0.6),
            YearlyTrend = 0.1,
            BreakChance = 0.001,
            RegularShare = 0.12,
        };

    /// <summary>The mean delay until a case is counted: that of the epidemics, which is a generation.</summary>
    public Prior DelayDays { get; init; } = EpidemicPriors.Recurring.GenerationDays;

    /// <summary>The share of regions with a yearly wave, its amplitude, and the SD of places around that.</summary>
    public double SeasonalShare { get; init; }
    public Prior SeasonSize { get; init; }
    public double SeasonSizeSpread { get; init; }

    /// <summary>The size of the half-yearly wave, and the SD of a year's size, as shares of the season's.</summary>
    public Prior Overtone { get; init; }
    public Prior YearSize { get; init; }

    /// <summary>SD of how late a place runs, and whether that holds for the shared noise as for the season.</summary>
    public required Prior PlaceDelayWeeks { get; init; }
    public bool DelaysDepartures { get; init; } = true;

    /// <summary>SD of how late a year runs, and that of one place's year besides, as a share of it.</summary>
    public Prior YearDelayWeeks { get; init; }
    public double LocalDelayShare { get; init; }

    /// <summary>SD of the smooth noise in all places and in one, and the weeks over which it is smooth.</summary>
    public required Prior SharedSize { get; init; }
    public required Prior LocalSize { get; init; }
    public required Prior SmoothWeeks { get; init; }

    /// <summary>The share of regions with a part of their noise in a damped cycle, of months or of years.</summary>
    public double CyclicShare { get; init; }

    /// <summary>SD of the slow change in the log of the noise's size, as when a new disease settles down.</summary>
    public Prior Unrest { get; init; }

    /// <summary>SDs of the slow drift in the level, and of its steady change a year.</summary>
    public Prior DriftSize { get; init; }
    public double YearlyTrend { get; init; }

    /// <summary>The chance in a week that the level jumps for good, as when a test or a definition changes.</summary>
    public double BreakChance { get; init; }

    /// <summary>The share of regions that keep closely to their season.</summary>
    public double RegularShare { get; init; }
}
