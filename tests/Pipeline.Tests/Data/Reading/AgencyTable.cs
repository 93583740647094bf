using System.Runtime.InteropServices;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Data.Reading;

namespace FudanCcdc.Pipeline.Tests.Data.Reading;

/// <summary>A known weekly series, hidden among the things that real tables have. A seed chooses which.</summary>
internal sealed class AgencyTable : KnownTable
{
    private const string Place = "Northshire";

    /// <summary>Date, place, age, indicator, cases, rate, low, high, code, tests, and the word for all ages.</summary>
    private static readonly string[][] Languages =
    [
        [
            "week_ending",
            "region",
            "age_group",
            "indicator",
            "cases",
            "rate_per_100k",
            "cases_lower",
            "cases_upper",
            "region_code",
            "tests",
            "All ages",
        ],
        ["date", "state", "age", "metric", "confirmed", "ILIrate", "lcl", "ucl", "geo", "specimens", "total"],
        [
            "date",
            "département",
            "classe_age",
            "indicateur",
            "inc",
            "inc100",
            "inc_low",
            "inc_up",
            "geo_insee",
            "prélèvements",
            "tous âges",
        ],
        [
            "Datum",
            "Bundesland",
            "Altersgruppe",
            "Kennzahl",
            "Fallzahl",
            "Inzidenz",
            "untere_Grenze",
            "obere_Grenze",
            "Kennziffer",
            "Testungen",
            "Gesamt",
        ],
        ["fecha", "provincia", "edad", "variable", "casos", "tasa", "inferior", "superior", "ine", "pruebas", "Todas"],
        ["日期", "地区", "年龄", "指标", "病例", "发病率", "下限", "上限", "编码", "检测数", "合计"],
        [
            "viikon_loppu",
            "alue",
            "ikäryhmä",
            "mittari",
            "lukumäärä",
            "ilmaantuvuus",
            "alaraja",
            "yläraja",
            "tunnus",
            "testit",
            "Kaikki",
        ],
        ["V1", "V2", "V3", "V4", "V5", "V6", "V7", "V8", "V9", "V10", "X"],
    ];

    private static readonly string[] Bands = ["0-14", "15-64", "65+"];

    private readonly Random random;
    private readonly string[] words;
    private readonly DateOnly[] weeks;
    private readonly Groups groups;

    private readonly bool hasOnlyRates;
    private readonly int gapWeek;
    private readonly string? gapText;
    private readonly List<Role> columns = [Role.Date, Role.Cases];
    private readonly double[] truth;

    public AgencyTable(int seed)
    {
        random = new Random(seed);
        words = Languages[random.Next(Languages.Length)];
        weeks = Period.Week.Ends(new DateOnly(2022, 1, 1).AddDays(random.Next(700)), random.Next(25, 70));
        groups = (Groups)random.Next(Enum.GetValues<Groups>().Length);
        bool hasOtherPlace = Chance(0.4);
        Given = new ReadOptions { Locations = hasOtherPlace ? [Place] : [] };
        hasOnlyRates = groups is Groups.None or Groups.WithTotal or Groups.Overlapping && Chance(0.25);
        gapWeek = groups == Groups.Parts && Chance(0.5) ? random.Next(4, weeks.Length) : -1;
        gapText = random.GetItems<string?>([null, "", "NA", "-999999", "<5"], 1)[0];
        truth = new double[weeks.Length];
        Role[] extras =
            hasOnlyRates || groups == Groups.Indicators ? [Role.Code] : [Role.Rate, Role.Low, Role.Code, Role.Tests];
        columns.AddRange(extras.Where(_ => Chance(0.4)));
        columns.AddRange(columns.Contains(Role.Low) ? [Role.High] : []);
        columns.AddRange(hasOtherPlace || Chance(0.5) ? [Role.Place] : []);
        columns.AddRange(
            groups switch
            {
                Groups.None => [],
                Groups.Indicators => [Role.Indicator],
                _ => [Role.Age],
            }
        );
        random.Shuffle(CollectionsMarshal.AsSpan(columns));
        IEnumerable<string> header = columns.Select(role =>
            words[(int)(role == Role.Cases && hasOnlyRates ? Role.Rate : role)]
        );
        string[] places = hasOtherPlace ? [Place, "Southshire"] : [Place];
        Text = string.Join('\n', places.SelectMany(RowsOf).Prepend(string.Join(',', header)));
    }

    private enum Role
    {
        Date,
        Place,
        Age,
        Indicator,
        Cases,
        Rate,
        Low,
        High,
        Code,
        Tests,
    }

    private enum Groups
    {
        None,
        Parts,
        WithTotal,
        Overlapping,
        Indicators,
    }

    /// <summary>A week that lacks a part may be unknown, but not wrong.</summary>
    public override bool IsRight(CaseTable table) =>
        table.Feeds is [CaseFeed only]
        && (only.Measure == Measure.Count || hasOnlyRates)
        && weeks
            .Index()
            .All(week =>
                Value(only, week.Item) is var read
                && (Math.Abs(read - truth[week.Index]) < 1e-9 || (double.IsNaN(read) && week.Index == gapWeek))
            );

    private static double Value(CaseFeed feed, DateOnly week) => new PeriodTotals(feed.Latest).In(Period.Week, week);

    private bool Chance(double chance) => random.NextDouble() < chance;

    private List<string> RowsOf(string place)
    {
        double level = 30 * Math.Exp(4 * random.NextDouble());
        double phase = 7 * random.NextDouble();
        int code = random.Next(10, 9000);
        List<string> rows = [];
        foreach ((int index, DateOnly week) in weeks.Index())
        {
            double mean = level * Math.Exp(Math.Sin(phase + (index / 8.0)));
            double[] parts = [.. Bands.Select((_, band) => 1 + Synthetic.Noisy(mean * (band + 2) / 9, random))];
            truth[index] =
                place != Place ? truth[index]
                : hasOnlyRates ? Rate(parts.Sum(), Bands.Length)
                : parts.Sum();
            foreach ((string label, double cases, int bands) in Lines(parts))
            {
                bool isGap = index == gapWeek && label == Bands[^1];
                if (!isGap || gapText is not null)
                {
                    rows.Add(
                        string.Join(
                            ',',
                            columns.Select(role =>
                                isGap && role == Role.Cases ? gapText : Cell(role, week, label, cases, bands)
                            )
                        )
                    );
                }
            }
        }

        return rows;

        string Cell(Role role, DateOnly week, string label, double cases, int bands) =>
            role switch
            {
                Role.Date => week.Iso(),
                Role.Place => place,
                Role.Age or Role.Indicator => label,
                Role.Cases when !hasOnlyRates => cases.Exact(),
                Role.Cases or Role.Rate => Rate(cases, bands).Exact(),
                Role.Low => Math.Round(Math.Max(0, cases - (2 * Math.Sqrt(cases)))).Exact(),
                Role.High => Math.Round(cases + 1 + (2 * Math.Sqrt(cases))).Exact(),
                Role.Code => $"{code}",
                _ => Tests(cases).Exact(),
            };
    }

    private static double Rate(double cases, int bands) => Math.Round(cases / (3.7 * bands), 2);

    private double Tests(double cases) => Math.Round(cases * (3 + (4 * random.NextDouble())));

    /// <summary>One week's rows, each with its label, its cases and the number of age bands that it covers.</summary>
    private IEnumerable<(string Label, double Cases, int Bands)> Lines(double[] parts)
    {
        IEnumerable<(string, double, int)> bands = Bands.Zip(parts, (band, cases) => (band, cases, 1));
        (string, double, int) all = (words[^1], parts.Sum(), Bands.Length);
        return groups switch
        {
            Groups.None => [all],
            Groups.Parts => bands,
            Groups.WithTotal => bands.Append(all),
            Groups.Overlapping => bands.Append(("15+", parts[1] + parts[2], 2)).Append(all),
            _ => [(words[(int)Role.Tests], Tests(parts.Sum()), 1), (words[(int)Role.Cases], parts.Sum(), 1)],
        };
    }
}
