namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>
/// A text's date if the day comes before the month, and if it comes after. They are equal where the spelling leaves no
/// doubt.
/// </summary>
internal readonly partial record struct DateReadings(DateOnly? DayFirst, DateOnly? MonthFirst)
{
    // Outside these years, a number is more likely a count or a slip than a year.
    public const int FirstYear = 1800;
    public const int LastYear = 2200;

    private const int BuddhistEra = 543;
    private const int FirstBuddhistYear = 1950 + BuddhistEra;
    private const int LastBuddhistYear = 2060 + BuddhistEra;

    // Eight bare digits may well be a count, so their years are held to a narrower range.
    private const int CompactLength = 8;
    private const int FirstCompactYear = 1900;
    private const int LastCompactYear = 2099;

    // From 1/2/21 to a spelt date with its weekday, time and zone.
    private const int ShortestDate = 6;
    private const int LongestDate = 60;
    private const int ShortestInterval = (2 * ShortestDate) + 1;

    /// <summary>As in "martes, 16 de marzo de 2021". More words make a sentence.</summary>
    private const int MostWords = 4;

    /// <summary>The year before the first of Japan's present era.</summary>
    private const int ReiwaEra = 2018;

    /// <summary>How month names begin in English, French, German, Spanish, Portuguese, Italian, Dutch, Russian and Thai.</summary>
    private static readonly string[] Months =
    [
        "jan jän ene gen янв มค มกร",
        "feb fév fev фев กพ กุม",
        "mar mär mrz maa mrt мар มีค มีน",
        "apr avr abr апр เมย เมษ",
        "may mai mag mei май мая พค พฤษ",
        "jun juin giu июн มิย มิถ",
        "jul juil lug июл กค กรก",
        "aug aoû aou ago авг สค สิง",
        "sep set сен กย กัน",
        "oct okt out ott окт ตค ตุล",
        "nov ноя พย พฤศ",
        "dec déc dez dic дек ธค ธัน",
    ];

    /// <summary>The week or month that the text spans, if it gives both a first and a last day.</summary>
    public PeriodKind? Spans { get; private init; }

    public DateOnly? In(DateOrder? order) => order == DateOrder.Mdy ? MonthFirst : DayFirst;

    /// <summary>A time of day is dropped, and the date is taken as written, whatever the zone.</summary>
    public static DateReadings Of(string text)
    {
        if (!MayBeDate(text))
        {
            return default;
        }

        if (text.Length >= ShortestInterval && Interval().Match(text) is { Success: true } interval)
        {
            return Between(Of(interval.Groups["first"].Value), Of(interval.Groups["last"].Value));
        }

        if (
            text.StartsWith("令和", StringComparison.Ordinal)
            && Digits().Matches(text) is [Match year, Match month, Match day]
        )
        {
            return Certain(Make(ReiwaEra + Whole(year.Value), Whole(month.Value), Whole(day.Value)));
        }

        string bare = text.Contains(':', StringComparison.Ordinal) ? TimeOfDay().Replace(text, "") : text;
        if (bare.Length == CompactLength && bare.All(char.IsAsciiDigit))
        {
            return Certain(Compact(bare));
        }

        if (Numeric().Match(bare) is { Success: true } match)
        {
            return OfNumbers(match.Groups[1].Value, Whole(match.Groups[2].Value), match.Groups[3].Value);
        }

        return bare.Any(char.IsLetter) ? Certain(Spelt(bare)) : default;
    }

    /// <summary>Null if there is no such date.</summary>
    public static DateOnly? Make(int year, int month, int day)
    {
        bool exists =
            year is >= FirstYear and <= LastYear
            && month is >= 1 and <= 12
            && day >= 1
            && day <= DateTime.DaysInMonth(year, month);
        return exists ? new DateOnly(year, month, day) : null;
    }

    /// <summary>A quick test that spares names and counts the slower ones.</summary>
    private static bool MayBeDate(ReadOnlySpan<char> text) =>
        text.Length is >= ShortestDate and <= LongestDate
        && text.ContainsAnyInRange('0', '9')
        && (text.Length == CompactLength || text.ContainsAnyExceptInRange('0', '9'));

    /// <summary>As in 20210312.</summary>
    private static DateOnly? Compact(string digits)
    {
        DateOnly? date = Make(Whole(digits[..4]), Whole(digits[4..6]), Whole(digits[6..]));
        return date?.Year is >= FirstCompactYear and <= LastCompactYear ? date : null;
    }

    /// <summary>A year in front is followed by the month. A year at the end leaves the order open.</summary>
    private static DateReadings OfNumbers(string first, int middle, string last)
    {
        if (first.Length == 4)
        {
            return Certain(Make(Year(first), middle, Whole(last)));
        }

        if (first.Length > 2 || last.Length is not (2 or 4))
        {
            return default;
        }

        return new DateReadings(
            DayFirst: Make(Year(last), month: middle, day: Whole(first)),
            MonthFirst: Make(Year(last), month: Whole(first), day: middle)
        );
    }

    /// <summary>A month's name with a day and a year.</summary>
    private static DateOnly? Spelt(string text)
    {
        string[] numbers = [.. Digits().Matches(text).Select(digits => digits.Value)];
        string[] words = [.. Letters().Matches(text.ToLowerInvariant()).Select(word => word.Value)];
        if (numbers is not [string first, string last] || words.Length > MostWords)
        {
            return null;
        }

        // The last month-like word, since "mardi" and "martes" are weekdays.
        int month = words.Select(MonthOf).LastOrDefault(found => found > 0);
        if (first.Length == 4)
        {
            return Make(Year(first), month, Whole(last));
        }

        return last.Length is 2 or 4 ? Make(Year(last), month, Whole(first)) : null;
    }

    /// <summary>From 1 to 12; 0 for a word that is no month.</summary>
    public static int MonthOf(string word) =>
        1
        + Array.FindIndex(Months, starts =>
            starts.Split(' ').Any(start => word.StartsWith(start, StringComparison.Ordinal))
        );

    /// <summary>The last day, in each order that makes a whole week or month of the two.</summary>
    private static DateReadings Between(DateReadings first, DateReadings last)
    {
        PeriodKind? dayFirst = Spanned(first.DayFirst, last.DayFirst);
        PeriodKind? monthFirst = Spanned(first.MonthFirst, last.MonthFirst);
        return new DateReadings(dayFirst is null ? null : last.DayFirst, monthFirst is null ? null : last.MonthFirst)
        {
            Spans = dayFirst ?? monthFirst,
        };
    }

    private static PeriodKind? Spanned(DateOnly? first, DateOnly? last) =>
        last is not DateOnly end ? null
        : first == Period.WeekEndingOn(end).StartOf(end) ? PeriodKind.Week
        : first == Period.Month.StartOf(end) && end == Period.Month.EndOf(end) ? PeriodKind.Month
        : null;

    [GeneratedRegex(
        @"^(?<first>[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4})\s?(?:/|--?|–|\.\.|~|_|to|bis|au|al?)\s?"
            + @"(?<last>[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4})$"
    )]
    private static partial Regex Interval();

    private static DateReadings Certain(DateOnly? date) => new(date, date);

    private static int Whole(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    /// <summary>A year of the Buddhist era, as Thailand counts, becomes the common one.</summary>
    public static double CommonYear(double year) =>
        year is >= FirstBuddhistYear and <= LastBuddhistYear ? year - BuddhistEra : year;

    public static int Year(string digits) =>
        digits.Length == 4
            ? (int)CommonYear(Whole(digits))
            : CultureInfo.InvariantCulture.Calendar.ToFourDigitYear(Whole(digits));

    [GeneratedRegex(
        @"(?:T|,?\s+|:)[0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:[.,][0-9]+)?)?"
            + @"\s*(?:[AaPp]\.?[Mm]\.?)?\s*(?:[A-Z]{1,4})?\s*(?:[+-][0-9]{2}:?(?:[0-9]{2})?)?$"
    )]
    private static partial Regex TimeOfDay();

    /// <summary>The X is what R puts before a date that is used as a header.</summary>
    [GeneratedRegex(
        @"^(?:X|\p{L}{2,9},? )?([0-9]{1,4})\s?[-/._ 年년]\s?([0-9]{1,2})\s?[-/._ 月월]\s?([0-9]{1,4})[.日일]?$"
    )]
    private static partial Regex Numeric();

    [GeneratedRegex("[0-9]{1,4}")]
    private static partial Regex Digits();

    [GeneratedRegex(@"\p{L}+")]
    private static partial Regex Letters();
}
