namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>
/// Words that hint at what a header means, in the languages that agencies most use. They only break ties that the
/// values leave. A * stands for the rest of a header's word, and a Chinese, Japanese or Korean word
/// matches anywhere.
/// </summary>
internal sealed partial class Vocabulary(string list)
{
    /// <summary>Where Unicode's Chinese, Japanese and Korean letters begin. They are written without spaces.</summary>
    private const char StartOfEastAsianScripts = '\u2E80';

    private readonly string[] words = list.Split(' ');

    public static Vocabulary Cases { get; } =
        new(
            "case* *cases inf ili confirm* positiv* positif* infect* reported count counts incidence "
                + "casi casos caso cas "
                + "contagi* pcr fall falle fälle faelle fallzahl* neuinfekt* infekt* bestätigt* gevallen meldingen "
                + "besmet* przypad* zakaż* zakaz* nakaz* tapau* tilfeller tilfælde smitt* vaka kasus cazuri случа* "
                + "заболе* випад* 确诊 確診 病例 感染 陽性 확진"
        );

    /// <summary>Other things that are counted, and numbers derived from counts.</summary>
    public static Vocabulary NotCases { get; } =
        new(
            "*deaths negativ* pending probab* spec specimen* sample* patients provider* est estimat* min max "
                + "death* dead died deceas* fatal* mortal* deced* deces décès dc morti muert* fallec* defunc* obito* "
                + "óbito* tod* tote verstorb* overled* avlid* zgon* kuol* смерт* умер* 死 사망 recover* cured "
                + "discharg* guarit* dimessi recuper* genes* ozdrow* 治愈 hosp* icu uci iva intensiv* admission* "
                + "ricover* ventil* test* tamponi vacc* dose* active attual* suspect* 疑似 quarant* isolam* pop "
                + "popdata* population* bevoelk* bevölk* poblaci* einwohner* mieszkan* rate* ratio percent* pct "
                + "per inzidenz* avg* average mean smooth* rolling 7 14 100k 100000 previous* change variazione"
        );

    public static Vocabulary Code { get; } =
        new(
            "id *uid *unitid *unitcode postcode* postal zipcode plz cep geocod* code* codice codigo código cod kod fips iso zip 代码 编码"
        );

    /// <summary>Numbers that place a row on a map or in its file.</summary>
    public static Vocabulary Position { get; } = new("lat latitude lon long lng longitude index unnamed lag delay");

    public static Vocabulary Place { get; } =
        new(
            "location* loc organisationunit* orgunit* country countryname countries* nation state province* "
                + "provincia provincie region* "
                + "regione región "
                + "county counties district* distrito city cities town municip* area place territor* geo geoid "
                + "geograph* adm admin jurisdiction prefecture canton kanton land bundesland landkreis kreis gemeinde "
                + "gemeente pays departement département departamento dep commune país pais estado comunidad ccaa comuna wojew* "
                + "powiat kraj okres län kommun fylke fips zip регион จังหวัด страна область 国家 省 市 地区 縣 都道府県 지역 "
                + "시도"
        );

    public static Vocabulary Disease { get; } =
        new("disease* pathogen* virus* topic condition maladie krankheit erreger enfermedad doença");

    public static Vocabulary Country { get; } = new("country");

    public static Vocabulary Province { get; } = new("province state");

    /// <summary>Divisions of people whose counts add up.</summary>
    public static Vocabulary Part { get; } =
        new(
            "age ages agegroup* alter* edad età eta âge leeftijd* wiek ålder* idade faixa sex sexe sexo sesso "
                + "gender geschlecht geslacht kön płeć race ethnic* возраст пол 年龄 年齡 年代 性别 性別 연령 성별"
        );

    public static Vocabulary Total { get; } =
        new(
            "all allages total* tot toutes alla samtliga kaikki celkem semua toplam итого รวม все 全体 総数 both overall "
                + "gesamt* insgesamt alle tous ensemble todos todas ambos tutti totaal razem "
                + "ogółem yhteensä всего 合计 总计 合計 總計 全部 전체 합계"
        );

    public static Vocabulary New { get; } =
        new(
            "new daily weekly monthly incident* inc nuovi nuevos novos nouveaux neu neue neuinfekt* nieuw* nowe nya "
                + "diario* новые 新增 新規 신규"
        );

    public static Vocabulary Cumulative { get; } =
        new("cum ytd cumul* cumsum kumul* acumul* accum* 累计 累計 累積 누적");

    public static Vocabulary Date { get; } =
        new("date* datum data fecha dia día jour day time* meldedatum statistikdatum tarih päivä* дата 日期 日付 날짜");

    public static Vocabulary Year { get; } =
        new("year yr jahr meldejahr año ano anno année annee jaar rok år vuosi год ปี 年 epiyear mmwryear");

    public static Vocabulary Season { get; } =
        new("season saison temporada stagione seizoen säsong fiscal fy financial");

    public static Vocabulary Month { get; } = new("month yearmonth monat mes mês mese mois maand месяц เดือน 月 월");

    public static Vocabulary Day { get; } = new("day days tag dia día giorno jour dag день 日");

    public static Vocabulary Week { get; } =
        new(
            "week weekofyear weeknum* wk epiweek isoweek mmwrweek yearweek woche meldewoche kw semana settimana "
                + "semaine tydzień vecka* uke uge viikko неделя 周 週"
        );

    public static Vocabulary Beginning { get; } = new("start* begin* commenc* ini inicio début");

    public static Vocabulary Ending { get; } = new("end ending ended ende fin");

    public static Vocabulary Mmwr { get; } = new("mmwr* epi epiweek epiyear epidemiol*");

    public static Vocabulary Iso { get; } = new("iso* kw");

    /// <summary>Lower-case words, split at punctuation, digits and camel case.</summary>
    public static string[] WordsOf(string header) =>
        [.. Word().Matches(header).Select(word => word.Value.ToLowerInvariant())];

    public bool In(string header) => WordsOf(header).Any(Has);

    public bool Has(string word) => words.Any(known => Matches(known, word));

    private static bool Matches(string known, string word)
    {
        if (known[^1] == '*')
        {
            return word.AsSpan().StartsWith(known.AsSpan(..^1));
        }

        if (known[0] == '*')
        {
            return word.AsSpan().EndsWith(known.AsSpan(1));
        }

        return known[0] > StartOfEastAsianScripts ? word.Contains(known, StringComparison.Ordinal) : word == known;
    }

    [GeneratedRegex(@"[0-9]+k?|\p{Lu}?[\p{Ll}\p{Lo}\p{M}]+|\p{Lu}+(?!\p{Ll})")]
    private static partial Regex Word();
}
