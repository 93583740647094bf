namespace FudanCcdc.Pipeline.Jobs;

/// <summary>Finds the preset that a user means by a name.</summary>
internal static class DiseaseNames
{
    /// <summary>A name is taken for a slip if about one letter in so many differs from a preset's.</summary>
    private const int LettersPerSlip = 3;

    /// <summary>A last word this short names a type, as in "hepatitis E".</summary>
    private const int LongestType = 2;

    /// <summary>What may follow a preset's name, as in "influenza A" or "dengue fever".</summary>
    private static readonly string[] Endings =
    [
        "",
        "a",
        "b",
        "cov",
        "cov1",
        "fever",
        "virus",
        "disease",
        "virusdisease",
        "infection",
    ];

    private static readonly Dictionary<string, Disease> Known = Enum.GetValues<Disease>()
        .Select(disease => KeyValuePair.Create(Plain(disease.ToString()), disease))
        .Concat(
            new Dictionary<string, Disease>
            {
                ["influenza"] = Disease.Flu,
                ["covid19"] = Disease.Covid,
                ["sarscov2"] = Disease.Covid,
                ["mpoxcladeii"] = Disease.Mpox,
                ["monkeypox"] = Disease.Mpox,
                ["pneumonicplague"] = Disease.Plague,
                ["whoopingcough"] = Disease.Pertussis,
                ["varicella"] = Disease.Chickenpox,
                ["generic"] = Disease.Unknown,
            }
        )
        .ToDictionary();

    /// <summary>As the flag takes them.</summary>
    public static string All => string.Join(", ", Enum.GetValues<Disease>().Select(Spelt));

    /// <summary>As a title has it.</summary>
    public static string InProse(Disease disease) =>
        disease switch
        {
            Disease.Covid => "COVID-19",
            Disease.Rsv or Disease.Sars or Disease.Mers => Spelt(disease).ToUpperInvariant(),
            Disease.Ebola or Disease.Marburg or Disease.Zika => disease.ToString(),
            Disease.MpoxCladeI => "clade I mpox",
            Disease.HepatitisA => "hepatitis A",
            _ => Spelt(disease),
        };

    /// <summary>Null for a disease that has no preset. It refuses a name that looks like a slip for one that has.</summary>
    public static Disease? Find(string name)
    {
        string plain = Plain(name);
        foreach (string ending in Endings.Where(ending => plain.EndsWith(ending, StringComparison.Ordinal)))
        {
            if (Known.TryGetValue(plain[..^ending.Length], out Disease disease))
            {
                return disease;
            }
        }

        bool namesType = name.Split([' ', '-', '_']) is [_, .., { Length: <= LongestType }];
        (string nearest, Disease meant) = Known.MinBy(known => Fastenshtein.Levenshtein.Distance(known.Key, plain));
        int telling = plain.Replace("virus", "", StringComparison.Ordinal).Length;
        bool isSlip = !namesType && Fastenshtein.Levenshtein.Distance(nearest, plain) <= (telling + 1) / LettersPerSlip;
        if (isSlip || !plain.Any(char.IsLetter))
        {
            throw new InputException(
                $"--disease has no preset called '{name}'. "
                    + (isSlip ? $"Did you mean {Spelt(meant)}? For another disease, give unknown." : $"It has {All}.")
            );
        }

        return null;
    }

    private static string Plain(string name) => string.Concat(name.ToLowerInvariant().Where(char.IsLetterOrDigit));

    /// <summary>HepatitisA becomes hepatitis-a.</summary>
    private static string Spelt(Disease disease) =>
        string.Concat(
                disease
                    .ToString()
                    .Select((letter, index) => index > 0 && char.IsUpper(letter) ? $"-{letter}" : $"{letter}")
            )
            .ToLowerInvariant();
}
