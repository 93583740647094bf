using System.Buffers;

namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>
/// A text's value with a decimal point and with a decimal comma; NaN where it is not a number under that convention.
/// </summary>
internal readonly record struct NumberReadings(double DotDecimal, double CommaDecimal)
{
    /// <summary>A longer text is not a number, and is not worth parsing.</summary>
    private const int LongestNumber = 40;

    /// <summary>Spaces and apostrophes, which separate thousands under either convention.</summary>
    private const string Spaces = " \u00A0\u202F\u2009'’";

    private static readonly SearchValues<char> PlainFraction = SearchValues.Create("0123456789.");

    public bool IsAmbiguous => !double.IsNaN(DotDecimal) && !double.IsNaN(CommaDecimal) && DotDecimal != CommaDecimal;

    /// <summary>With no mark known, a text that needs one is no number.</summary>
    public double In(DecimalMark? mark) =>
        mark switch
        {
            DecimalMark.Comma => CommaDecimal,
            DecimalMark.Dot => DotDecimal,
            _ => IsAmbiguous ? double.NaN : double.MaxNumber(DotDecimal, CommaDecimal),
        };

    public static NumberReadings Of(string text)
    {
        if (long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long whole))
        {
            return new NumberReadings(whole, whole);
        }

        if (text.Length is 0 or > LongestNumber)
        {
            return new NumberReadings(double.NaN, double.NaN);
        }

        // Most fractions have one dot, which cannot be a separator of thousands.
        bool isPlain =
            text.Contains('.', StringComparison.Ordinal)
            && text is not [.., '.', _, _, _]
            && !text.AsSpan().ContainsAnyExcept(PlainFraction);
        if (
            isPlain
            && double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double plain)
        )
        {
            return new NumberReadings(plain, double.NaN);
        }

        string ascii = string.Concat(text.Select(ToAscii));
        return new NumberReadings(Parse(ascii, point: '.', grouping: ','), Parse(ascii, point: ',', grouping: '.'));
    }

    /// <summary>The typographic minus, and the digits of other scripts.</summary>
    private static char ToAscii(char letter) =>
        letter switch
        {
            '−' => '-',
            _ when char.IsDigit(letter) => (char)('0' + char.GetNumericValue(letter)),
            _ => letter,
        };

    private static double Parse(string text, char point, char grouping)
    {
        string[] sides = text.Split(point);
        string[] groups = sides[0].TrimStart('-', '+').Split([grouping, .. Spaces]);
        if (sides.Length > 2 || !AreWellGrouped(groups) || text.StartsWith("--", StringComparison.Ordinal))
        {
            return double.NaN;
        }

        string sign = text.StartsWith('-') ? "-" : "";
        string fraction = sides.Length == 2 ? "." + sides[1] : "";
        string plain = sign + string.Concat(groups) + fraction;
        bool parsed = double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return parsed && double.IsFinite(value) ? value : double.NaN;
    }

    /// <summary>Groups are threes, or in Indian style twos and a last three.</summary>
    private static bool AreWellGrouped(string[] groups)
    {
        if (groups.Length == 1)
        {
            return true;
        }

        bool startsWell = groups[0].Length is >= 1 and <= 3 && !groups[0].StartsWith('0');
        return startsWell && groups[^1].Length == 3 && groups[1..].All(group => group.Length is 2 or 3);
    }
}
