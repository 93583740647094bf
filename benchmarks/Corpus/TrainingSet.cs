using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Features;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Jobs;
using FudanCcdc.Pipeline.Support;

namespace FudanCcdc.Benchmarks.Corpus;

/// <summary>The tables that the built-in models learn from. models/README.md credits them.</summary>
internal static class TrainingSet
{
    /// <summary>The outbreaks that are scored are left out, with Haiti's cholera, which is one of them.</summary>
    private static readonly string[] CorpusFiles =
    [
        "china-provinces-monthly",
        "colombia-arbovirus-weekly",
        "dengue-countries-monthly",
        "england-measles-weekly",
        "germany-survstat-weekly",
        "idobe-outbreaks-weekly",
        "japan-notifiable-weekly",
        "japan-sentinel-weekly",
        "nigeria-lassa-weekly",
        "sri-lanka-dengue-weekly",
        "sri-lanka-other-weekly",
        "tycho-weekly",
        "us-cities-monthly",
        "us-nndss-national-weekly",
        "us-nndss-states-weekly",
        "vietnam-provinces-monthly",
    ];

    /// <summary>The two FluNet tables may be non-commercial, so they are only ever scored.</summary>
    private static readonly (string File, Disease? Disease, string? Signal)[] OtherFiles =
    [
        ("training/ili_us_states", Disease.Flu, null),
        ("training/flu_us_nrevss", Disease.Flu, null),
        ("training/flu_germany", Disease.Flu, null),
        ("training/flu_europe", Disease.Flu, null),
        ("flusight/truth.csv", Disease.Flu, "signals/flu_ed_visits.csv"),
        ("signals/flu_ed_visits.csv", Disease.Flu, null),
        ("covidhub/truth.csv", Disease.Covid, "signals/covid_ed_visits.csv"),
        ("signals/covid_ed_visits.csv", Disease.Covid, null),
        ("jhu-confirmed-global.csv", Disease.Covid, null),
        ("training/rsv_europe", Disease.Rsv, null),
        ("training/rsv_us_rsvnet", Disease.Rsv, null),
        ("training/dengue_brazil_states", Disease.Dengue, null),
        ("training/dengue_countries", Disease.Dengue, null),
        ("training/measles", Disease.Measles, null),
        ("training/pertussis", Disease.Pertussis, null),
        ("training/mumps", null, null),
        ("training/hepatitis_a", Disease.HepatitisA, null),
    ];

    private static readonly Dictionary<string, Disease> Presets = new()
    {
        ["influenza"] = Disease.Flu,
        ["ili"] = Disease.Flu,
        ["rsv"] = Disease.Rsv,
        ["dengue"] = Disease.Dengue,
        ["measles"] = Disease.Measles,
        ["cholera"] = Disease.Cholera,
        ["diphtheria"] = Disease.Diphtheria,
        ["zika"] = Disease.Zika,
        ["chikungunya"] = Disease.Chikungunya,
        ["pertussis"] = Disease.Pertussis,
        ["hepatitis a"] = Disease.HepatitisA,
        ["chickenpox"] = Disease.Chickenpox,
    };

    /// <summary>Most users forecast flu, COVID-19 or RSV, which are a small part of the corpus.</summary>
    private const double RespiratoryEmphasis = 6;

    /// <summary>US hospitals reported voluntarily in these months, so their counts are too low to learn from.</summary>
    private static readonly (DateOnly First, DateOnly Last) Voluntary = (new(2024, 5, 1), new(2024, 11, 2));

    /// <summary>Every table that has begun by a day, cut after it.</summary>
    /// <param name="lastDay">The cut-off.</param>
    /// <param name="leftOut">Files to do without.</param>
    public static TrainingTable[] Until(DateOnly lastDay, IEnumerable<string> leftOut)
    {
        (string File, Disease? Disease, string? Signal)[] files =
        [
            .. CorpusFiles.Select(name => ("corpus/" + name, (Disease?)null, (string?)null)).Concat(OtherFiles),
        ];
        TrainingTable[][] tables = Cores.Map([.. files.ExceptBy(leftOut, file => file.File)], file =>
            SharedTables
                .Diseases(file.File)
                .Select(table =>
                    Cut(
                        file.File,
                        table.Value,
                        Presets.TryGetValue(table.Key, out Disease preset) ? preset : file.Disease,
                        file.Signal,
                        lastDay
                    )
                )
                .ToArray()
        );
        return [.. tables.SelectMany(file => file).Where(table => table.Steps.Length > 0)];
    }

    private static TrainingTable Cut(string file, CaseTable table, Disease? disease, string? signal, DateOnly lastDay)
    {
        table = table with
        {
            GenerationDays = DiseasePreset.Of(disease)?.Generation.Mean,
            Signals = signal is null ? [] : [new SignalTable(signal, SharedTables.Read(signal))],
        };
        Panel panel = table.ToTrainOn(lastDay.AddDays(1));
        bool isOfHospitals = file.EndsWith("truth.csv", StringComparison.Ordinal);
        panel = isOfHospitals ? panel.Map(history => history.Rewrite(WithoutVoluntaryMonths)) : panel;
        return TrainingTable.Of(file, panel, new InputSettings()) with
        {
            Emphasis = disease is Disease.Flu or Disease.Covid or Disease.Rsv ? RespiratoryEmphasis : 1,
        };
    }

    private static CaseSeries WithoutVoluntaryMonths(CaseSeries series)
    {
        double[] counts = series.Counts.ToArray();
        int first = Math.Clamp(series.IndexOf(Voluntary.First), 0, counts.Length);
        int last = Math.Clamp(series.IndexOf(Voluntary.Last), 0, counts.Length);
        counts.AsSpan(first..last).Fill(double.NaN);
        return series with { Counts = counts };
    }
}
