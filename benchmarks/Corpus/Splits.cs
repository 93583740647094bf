using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Benchmarks.Corpus;

/// <summary>One table, and the years that it is forecast from.</summary>
/// <param name="File">As <see cref="SharedTables"/> names it.</param>
/// <param name="Disease">Its name in a corpus file; null for another file.</param>
/// <param name="First">The first origin is the day after the period that holds this day.</param>
/// <param name="Last">No origin is much later.</param>
internal sealed record Contest(string File, string? Disease, DateOnly First, DateOnly Last)
{
    private const int NearWeeks = 4;

    public Contest(string file, string? disease, int firstYear, int lastYear)
        : this(file, disease, new DateOnly(firstYear, 1, 20), new DateOnly(lastYear, 6, 20)) { }

    public int OriginCount { get; init; } = 10;

    /// <summary>Each count is drawn again with this share of it for its mean, for a table of few cases that has a real course.</summary>
    public double ShareKept { get; init; } = 1;

    public string Name => $"{Path.GetFileName(File).Split('.')[0]} {Disease}".Trim();

    public CaseTable Table =>
        ShareKept == 1 ? SharedTables.Read(File, Disease) : SharedTables.Thinned(File, Disease, ShareKept);

    /// <summary>Days are forecast as the hubs ask: four weekly totals.</summary>
    public Horizon Horizon =>
        Table.Period.Kind switch
        {
            PeriodKind.Day => new Horizon(Period.Week, 1).Usual,
            PeriodKind.Week => new Horizon(Table.Period, Horizon.MostWeeks),
            _ => new Horizon(Period.Month, Horizon.MostMonths),
        };

    /// <summary>Spread evenly, and so over all times of year. Any at which nothing is being reported is left out.</summary>
    public DateOnly[] Origins =>
        [
            .. Enumerable
                .Range(0, OriginCount)
                .Select(index => First.AddDays(index * Last.DaysAfter(First) / (OriginCount - 1)))
                .Where(day => Table.Feeds.Any(feed => feed.Latest.On(day) >= 0))
                .Select(day => Table.Period.AtLeastAWeek.EndOf(day).AddDays(1)),
        ];

    /// <summary>The name of the range that a forecast of it falls in.</summary>
    public string RangeOf(ScoredForecast forecast) =>
        Table.Period.Kind switch
        {
            PeriodKind.Month => "Months 1 to 12",
            PeriodKind.Day => "Weeks 1 to 4, from days",
            _ => forecast.Unit.Horizon <= NearWeeks ? "Weeks 1 to 4" : "Weeks 5 to 26",
        };
}

/// <summary>Which tables choose the network's settings, and which only report on it. They were fixed before either.</summary>
internal static class Splits
{
    /// <summary>A network that is trained to choose settings sees nothing later, and none of the design's left-out sources.</summary>
    public static DateOnly DesignCutOff { get; } = new(2022, 3, 31);

    public static Contest[] DesignSources { get; } =
    [
        .. Of(
            "corpus/germany-survstat-weekly",
            2012,
            2019,
            "campylobacteriosis",
            "chickenpox",
            "influenza",
            "pertussis"
        ),
        .. Of("corpus/germany-survstat-weekly", 2010, 2018, "salmonellosis", "tick borne encephalitis", "measles"),
        .. Of("corpus/sri-lanka-dengue-weekly", 2011, 2019, "dengue"),
        .. Of("corpus/sri-lanka-other-weekly", 2012, 2019, "leptospirosis", "dysentery"),
        .. Of("corpus/england-measles-weekly", 1949, 1964, "measles"),
        new("training/flu_europe_flunet", null, 2012, 2019),
        .. Of("corpus/vietnam-provinces-monthly", 2002, 2016, "ili", "diarrhea", "mumps", "chickenpox", "adenovirus"),
        .. Of("corpus/dengue-countries-monthly", 2012, 2019, "dengue"),
        new("jhu-confirmed-global.csv", null, new(2020, 6, 1), new DateOnly(2021, 2, 1)),
    ];

    /// <summary>Sources that it has seen, in the year and a half after its cut-off.</summary>
    public static Contest[] DesignYears { get; } =
    [
        .. (
            (string[])
                [
                    "ili_us_states",
                    "flu_us_nrevss",
                    "flu_europe",
                    "rsv_europe",
                    "rsv_us_rsvnet",
                    "covid_us_admissions",
                    "dengue_brazil_states",
                ]
        ).Select(name => new Contest("training/" + name, null, new(2022, 6, 20), new DateOnly(2023, 4, 1))),
        new("flusight/truth.csv", null, new(2022, 9, 20), new DateOnly(2023, 3, 1)),
    ];

    /// <summary>
    /// Scored only to report. At each of these origins the built-in model has seen nothing of the file: either no model
    /// trains on it, or it begins after that model's training data end. Other files have earlier national totals of
    /// dengue.
    /// </summary>
    public static Contest[] Test { get; } =
    [
        .. Of(
            "corpus/japan-sentinel-weekly",
            2015,
            2019,
            "influenza",
            "rsv",
            "hand foot and mouth disease",
            "infectious gastroenteritis"
        ),
        .. Of(
            "corpus/japan-sentinel-weekly",
            2016,
            2019,
            "chickenpox",
            "mumps",
            "group a streptococcal pharyngitis",
            "herpangina"
        ),
        .. Of("corpus/colombia-arbovirus-weekly", 2016, 2018, "dengue"),
        new("training/flu_world_flunet", null, 2012, 2019),
        .. Of(
            "corpus/china-provinces-monthly",
            2008,
            2011,
            "scarlet fever",
            "mumps",
            "shigellosis",
            "hepatitis e",
            "brucellosis",
            "hfrs"
        ),
        new("monthly/dengue_laos.csv", null, 2003, 2010),
        new("monthly/dengue_vietnam.csv", null, 2003, 2010),
    ];

    private static IEnumerable<Contest> Of(string file, int firstYear, int lastYear, params string[] diseases) =>
        diseases.Select(disease => new Contest(file, disease, firstYear, lastYear));
}
