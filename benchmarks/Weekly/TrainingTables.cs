using System.Collections.Concurrent;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Data.Reading;
using FudanCcdc.Pipeline.Support;

namespace FudanCcdc.Benchmarks.Weekly;

/// <summary>The tables that the built-in weekly models learn from. models/README.md credits them.</summary>
internal static class TrainingTables
{
    /// <summary>The two FluNet tables may be non-commercial, so they are only ever scored.</summary>
    private static readonly (string Disease, string File)[] Files =
    [
        ("flu", "training/ili_us_states.csv.gz"),
        ("flu", "training/flu_us_nrevss.csv.gz"),
        ("flu", "training/flu_germany.csv.gz"),
        ("flu", "training/flu_europe.csv.gz"),
        ("flu", "flusight/truth.csv"),
        ("flu", "signals/flu_ed_visits.csv"),
        ("covid", "signals/covid_ed_visits.csv"),
        ("covid", "covidhub/truth.csv"),
        ("covid", "jhu-confirmed-global.csv"),
        ("rsv", "training/rsv_europe.csv.gz"),
        ("rsv", "training/rsv_us_rsvnet.csv.gz"),
        ("dengue", "training/dengue_brazil_states.csv.gz"),
        ("dengue", "training/dengue_countries.csv.gz"),
        ("measles", "training/measles.csv.gz"),
        ("pertussis", "training/pertussis.csv.gz"),
        ("mumps", "training/mumps.csv.gz"),
        ("hepatitis A", "training/hepatitis_a.csv.gz"),
    ];

    /// <summary>US hospitals reported voluntarily in these months, so their counts are too low to learn from.</summary>
    private static readonly (DateOnly First, DateOnly Last) Voluntary = (new(2024, 5, 1), new(2024, 11, 2));

    private static readonly ConcurrentDictionary<string, CaseTable> Tables = new();

    public static CaseTable Read(string file) =>
        Tables.GetOrAdd(file, _ => CaseReader.Read(Paths.Shared("data/" + file), new ReadOptions(), RunLog.Silent));

    /// <summary>Every table of the chosen diseases, cut after a date.</summary>
    public static Panel[] Until(DateOnly lastDay, Func<string, bool>? isChosen = null, bool forSpecialist = false) =>
        Cores.Map(
            [.. Files.Where(table => (isChosen?.Invoke(table.Disease) ?? true) && Serves(table.File, forSpecialist))],
            table =>
            {
                Panel panel = Panel.KnownOn(Read(table.File).Feeds, lastDay.AddDays(1)).AsCounts();
                return panel.Map(history => history.Rewrite(WithoutVoluntaryMonths));
            }
        );

    /// <summary>
    /// Specialists also learn from emergency visits, but not from the pandemic's cases, which are unlike today's
    /// counts.
    /// </summary>
    private static bool Serves(string file, bool forSpecialist) =>
        !file.StartsWith(forSpecialist ? "jhu" : "signals/", StringComparison.Ordinal);

    private static CaseSeries WithoutVoluntaryMonths(CaseSeries series)
    {
        double[] counts = series.Counts.ToArray();
        int first = Math.Clamp(series.IndexOf(Voluntary.First), 0, counts.Length);
        int last = Math.Clamp(series.IndexOf(Voluntary.Last), 0, counts.Length);
        counts.AsSpan(first..last).Fill(double.NaN);
        return series with { Counts = counts };
    }
}
