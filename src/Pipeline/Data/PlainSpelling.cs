using System.Text;

namespace FudanCcdc.Pipeline.Data;

/// <summary>
/// A key that is equal for names that differ only in letter case, accents, Unicode form, width or spacing. With
/// invariant globalization, <see cref="string.Normalize()"/> changes nothing, so the letters are listed here.
/// </summary>
internal static class PlainSpelling
{
    /// <summary>Each word is a letter and then its accented forms.</summary>
    private const string Families =
        "aàáâãäåāăąǎǟǡǻȁȃȧḁạảấầẩẫậắằẳẵặ bḃḅḇ cçćĉċčḉ dďḋḍḏḑḓđ eèéêëēĕėęěȅȇȩḕḗḙḛḝẹẻẽếềểễệ fḟ gĝğġģǧǵḡ "
        + "hĥȟḣḥḧḩḫẖħ iìíîïĩīĭįǐȉȋḭḯỉịıİ jĵǰ kķǩḱḳḵ lĺļľḷḹḻḽł mḿṁṃ nñńņňǹṅṇṉṋ "
        + "oòóôõöōŏőơǒǫǭȍȏȫȭȯȱṍṏṑṓọỏốồổỗộớờởỡợøǿ pṕṗ rŕŗřȑȓṙṛṝṟ sśŝşšșṡṣṥṧṩ tţťțṫṭṯṱẗ "
        + "uùúûüũūŭůűųưǔǖǘǚǜȕȗṳṵṷṹṻụủứừửữự vṽṿ wŵẁẃẅẇẉẘ xẋẍ yýÿŷȳẏẙỳỵỷỹ zźżžẑẓẕ æǣǽ αά εέ ηή ιΐίϊ οό σς "
        + "υΰϋύ ωώ гѓ еѐё ийѝ кќ уў ії";

    /// <summary>What the half-width kana stand for, from U+FF66, and then their two marks of voicing.</summary>
    private const string WideKana =
        "ヲァィゥェォャュョッーアイウエオカキクケコサシスセソタチ"
        + "ツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワン\u3099\u309A";

    // In Unicode a voiced kana comes one after its plain form, and a half-voiced one comes two after.
    private const string VoicedKana =
        "がぎぐげござじずぜぞだぢづでどばびぶべぼゞガギグゲゴザジズゼゾダヂヅデドバビブベボ";
    private const string HalfVoicedKana = "ぱぴぷぺぽパピプペポ";

    // A Hangul syllable's number is made of those of its first consonant, its vowel and its last consonant, if any.
    private const int Vowels = 21;
    private const int Finals = 28;

    private static readonly Dictionary<char, char> Unaccented = Families
        .Split(' ')
        .SelectMany(family => family[1..].Select(accented => (accented, family[0])))
        .ToDictionary();

    public static IEqualityComparer<string> Comparer { get; } =
        EqualityComparer<string>.Create(
            (one, other) => Of(one ?? "") == Of(other ?? ""),
            name => Of(name).GetHashCode(StringComparison.Ordinal)
        );

    public static string Of(string name)
    {
        var plain = new StringBuilder(name.Length);
        foreach (char letter in name)
        {
            plain.Append(Spell(char.ToLowerInvariant(UsualWidth(letter))));
        }

        return string.Join(' ', plain.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }

    private static char UsualWidth(char letter) =>
        letter switch
        {
            >= '！' and <= '～' => (char)(letter - '！' + '!'),
            >= '\uFF66' and <= '\uFF9F' => WideKana[letter - '\uFF66'],
            _ => letter,
        };

    /// <summary>Accents go. The marks of kana and of Indian scripts stay, because they make another letter.</summary>
    private static string Spell(char letter) =>
        letter switch
        {
            >= '\u0300' and <= '\u036F' => "",
            >= '가' and <= '힣' => Jamo(letter - '가'),
            'ß' => "ss",
            '’' => "'",
            'ヴ' => "ウ\u3099",
            _ when letter == '_' || char.IsWhiteSpace(letter) => " ",
            _ when VoicedKana.Contains(letter, StringComparison.Ordinal) => $"{(char)(letter - 1)}\u3099",
            _ when HalfVoicedKana.Contains(letter, StringComparison.Ordinal) => $"{(char)(letter - 2)}\u309A",
            _ => Unaccented.GetValueOrDefault(letter, letter).ToString(),
        };

    private static string Jamo(int syllable)
    {
        char first = (char)('\u1100' + (syllable / (Vowels * Finals)));
        char vowel = (char)('\u1161' + (syllable / Finals % Vowels));
        char last = (char)('\u11A7' + (syllable % Finals));
        return syllable % Finals == 0 ? $"{first}{vowel}" : $"{first}{vowel}{last}";
    }
}
