using System.Globalization;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Data.Reading;

namespace FudanCcdc.Pipeline.Tests.Data.Reading;

/// <summary>
/// A known series in one of the awkward layouts that agencies publish. A seed chooses which, and its counts.
/// </summary>
internal sealed class LayoutTable : KnownTable
{
    private const int BuddhistEra = 543;

    private readonly Random random;
    private readonly int firstYear;
    private readonly SortedDictionary<DateOnly, double> truth = [];

    public LayoutTable(int seed)
    {
        random = new Random(seed);
        firstYear = random.Next(2010, 2020);
        Func<IEnumerable<string>>[] layouts =
        [
            MonthsAcross,
            YearsAcross,
            WeeksAcross,
            FirstsOfMonths,
            Dhis2Months,
            BuddhistDays,
            WeekNumberBesideCases,
            TotalsBesideARollingSum,
            StraySecondTotals,
            RenamedPlace,
            MonthsThenWeeks,
            QuartersAmongMonths,
            LineList,
        ];
        Given = new ReadOptions { Weeks = WeekSystem.Iso };
        Text = string.Join('\n', Pick(layouts)());
    }

    private DateOnly NewYear => new(firstYear, 1, 1);

    public override bool IsRight(CaseTable table)
    {
        if (table.Feeds is not [{ Latest: CaseSeries series }])
        {
            return false;
        }

        double[] counts = series.Counts.ToArray();
        return series.End == truth.Keys.Last() && counts.Length == truth.Count && counts.SequenceEqual(truth.Values);
    }

    private static string MonthName(int month) =>
        CultureInfo.InvariantCulture.DateTimeFormat.GetAbbreviatedMonthName(month);

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    /// <summary>Draws the true count of each of some periods.</summary>
    private KeyValuePair<DateOnly, double>[] Draw(Period period, DateOnly first, int count, double mostLevel = 2000)
    {
        double level = 3 + (mostLevel * Math.Pow(random.NextDouble(), 3));
        foreach ((int index, DateOnly end) in period.Ends(period.EndOf(first), count).Index())
        {
            truth[end] = 1 + Synthetic.Noisy(level * Math.Exp(Math.Sin(index / 3.0) / 2), random);
        }

        return [.. truth];
    }

    private KeyValuePair<DateOnly, double>[] WholeYears() =>
        Draw(Period.Month, NewYear, Period.MonthsInYear * random.Next(4, 8));

    private IEnumerable<string> MonthsAcross()
    {
        yield return $"{Pick("Year", "Año", "")},{string.Join(',', Enumerable.Range(1, Period.MonthsInYear).Select(MonthName))},Total";
        foreach (IGrouping<int, double> year in WholeYears().GroupBy(month => month.Key.Year, month => month.Value))
        {
            yield return $"{year.Key},{string.Join(',', year)},{year.Sum()}";
        }
    }

    private IEnumerable<string> YearsAcross()
    {
        KeyValuePair<DateOnly, double>[] months = WholeYears();
        yield return $"{Pick("Month", "Mes")},{string.Join(',', months.Select(month => month.Key.Year).Distinct())}";
        foreach (IGrouping<int, double> month in months.GroupBy(month => month.Key.Month, month => month.Value))
        {
            yield return $"{MonthName(month.Key)},{string.Join(',', month)}";
        }
    }

    private IEnumerable<string> WeeksAcross()
    {
        Period weeks = Period.Week with { LastWeekday = DayOfWeek.Sunday };
        double[] counts =
        [
            .. Draw(weeks, new DateOnly(firstYear, 1, 4), random.Next(20, 53)).Select(week => week.Value),
        ];
        string word = Pick("Semana ", "Week ", "W", "KW");
        yield return $"Cases by week in {firstYear}";
        yield return $"District,{string.Join(',', counts.Select((_, index) => $"{word}{index + 1:00}"))},Total";
        yield return $"North,{string.Join(',', counts)},{counts.Sum()}";
    }

    private IEnumerable<string> FirstsOfMonths()
    {
        string form = Pick("M'/1/'yyyy", "'1/'M'/'yyyy");
        return WholeYears()
            .Select(month => $"{month.Key.ToString(form, CultureInfo.InvariantCulture)},{month.Value}")
            .Prepend("date,cases");
    }

    private IEnumerable<string> Dhis2Months() =>
        WholeYears()
            .Select(month => $"{month.Key:yyyyMM},North,{month.Value}")
            .Prepend("periodid,organisationunitname,Malaria cases");

    private IEnumerable<string> BuddhistDays() =>
        Draw(Period.Day, NewYear, random.Next(40, 200))
            .Select(day => $"{day.Key.Day}/{day.Key.Month}/{day.Key.Year + BuddhistEra},{day.Value}")
            .Prepend("date,new_cases");

    private IEnumerable<string> WeekNumberBesideCases()
    {
        string header = $"{Pick("Epidemiology Wk", "Week no", "SE", "n")},week_ending,{Pick("Dengue", "cases")}";
        return Draw(Period.Week, NewYear, random.Next(20, 53))
            .Select((week, index) => $"{index + 1},{week.Key.Iso()},{week.Value}")
            .Prepend(header);
    }

    private IEnumerable<string> TotalsBesideARollingSum()
    {
        const int DaysSummed = 21;
        KeyValuePair<DateOnly, double>[] days = Draw(Period.Day, NewYear, random.Next(70, 200));
        yield return "Indicator,Date,value";
        foreach ((int index, KeyValuePair<DateOnly, double> day) in days.Index())
        {
            yield return $"Cumulative confirmed cases,{day.Key.Iso()},{days.Take(index + 1).Sum(one => one.Value)}";
            yield return $"Confirmed cases in the last {DaysSummed} days,{day.Key.Iso()},{days.Take(index + 1).TakeLast(DaysSummed).Sum(one => one.Value)}";
        }
    }

    private IEnumerable<string> StraySecondTotals()
    {
        KeyValuePair<DateOnly, double>[] days = Draw(Period.Day, NewYear, random.Next(70, 200));
        bool isStrayFirst = Pick(true, false);
        int strays = random.Next(1, 10);
        yield return "date,confirmed";
        foreach ((int index, KeyValuePair<DateOnly, double> day) in days.Index())
        {
            double total = days.Take(index + 1).Sum(one => one.Value);
            double[] values =
                index < days.Length - strays ? [total]
                : isStrayFirst ? [2, total]
                : [total, 2];
            yield return string.Join('\n', values.Select(value => $"{day.Key.Iso()},{value}"));
        }
    }

    private IEnumerable<string> RenamedPlace()
    {
        int renamedAt = random.Next(5, 39);
        return Draw(Period.Week, NewYear, 40)
            .Select(
                (week, index) => $"{week.Key.Iso()},SWZ,{(index < renamedAt ? "Swaziland" : "Eswatini")},{week.Value}"
            )
            .Prepend("date,iso_code,country,new_cases");
    }

    private IEnumerable<string> MonthsThenWeeks()
    {
        KeyValuePair<DateOnly, double>[] months = WholeYears();
        truth.Clear();
        KeyValuePair<DateOnly, double>[] weeks = Draw(
            Period.Week,
            months[^1].Key.AddDays(Period.DaysInWeek),
            random.Next(8, 40)
        );
        return months.Concat(weeks).Select(period => $"{period.Key.Iso()},{period.Value}").Prepend("date,new_cases");
    }

    private IEnumerable<string> QuartersAmongMonths()
    {
        const int MonthsInQuarter = 3;
        yield return "month,cases";
        foreach (KeyValuePair<DateOnly, double>[] quarter in WholeYears().Chunk(MonthsInQuarter))
        {
            yield return string.Join('\n', quarter.Select(month => $"{month.Key:yyyy-MM},{month.Value}"));
            yield return $"Q{quarter[^1].Key.Month / MonthsInQuarter},{quarter.Sum(month => month.Value)}";
        }
    }

    /// <summary>
    /// Some rows may stand for several cases, be discarded or be entered twice, and few may have an onset.
    /// </summary>
    private IEnumerable<string> LineList()
    {
        bool hasCounts = Pick(true, false);
        double discarded = Pick(0, 0.3);
        double copied = Pick(0, 0.1);
        int id = 0;
        yield return $"case_id,onset_date,report_date,classification{(hasCounts ? ",case_count" : "")}";
        foreach ((DateOnly day, double cases) in Draw(Period.Day, NewYear, random.Next(20, 60), mostLevel: 15))
        {
            for (double left = cases; left > 0; )
            {
                bool isDiscarded = random.NextDouble() < discarded;
                double count = hasCounts && random.Next(5) == 0 ? Math.Min(left, 3) : 1;
                string onset = random.Next(20) == 0 ? day.AddDays(-2).Iso() : "";
                string row =
                    $"{++id},{onset},{day.Iso()},{(isDiscarded ? "Discarded" : "Confirmed")}{(hasCounts ? $",{count}" : "")}";
                yield return random.NextDouble() < copied ? $"{row}\n{row}" : row;
                left -= isDiscarded ? 0 : count;
            }
        }
    }
}
