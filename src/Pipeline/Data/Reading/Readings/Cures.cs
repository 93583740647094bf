namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Finds flags that read a refused file, by trying the choices that each refusal offers.</summary>
internal sealed class Cures(Action<ReadOptions> read)
{
    /// <summary>Each try reads the whole file again.</summary>
    private const int MostTries = 16;

    private int tries;

    /// <summary>Null if no flags were found to work.</summary>
    public Remedy[]? For(InputException refusal, ReadOptions options)
    {
        foreach (Remedy choice in refusal.Choices.TakeWhile(_ => tries++ < MostTries))
        {
            ReadOptions changed = With(options, choice);
            try
            {
                read(changed);
                return [choice];
            }
            catch (InputException next)
            {
                if (next.Message != refusal.Message && For(next, changed) is Remedy[] rest)
                {
                    return [choice, .. rest];
                }
            }
        }

        return null;
    }

    public static ReadOptions With(ReadOptions options, Remedy remedy)
    {
        string value = remedy.Value;
        return remedy.Flag switch
        {
            "--sheet" => options with { Sheet = value },
            "--encoding" => options with { Encoding = value },
            "--date-column" => options with { DateColumn = value },
            "--location-column" => options with { LocationColumn = value },
            "--count-column" => options with { CountColumn = value },
            "--counts" => options with { Counts = Choice<CountKind>() },
            "--measure" => options with { Measure = Choice<Measure>() },
            "--date-order" => options with { DateOrder = Choice<DateOrder>() },
            "--decimal" => options with { Decimal = Choice<DecimalMark>() },
            "--weeks" => options with { Weeks = Choice<WeekSystem>() },
            "--repeated" => options with { Repeated = Choice<RepeatedRows>() },
            "--season-start" => options with { SeasonStart = int.Parse(value, CultureInfo.InvariantCulture) },
            "--season-end" => options with { SeasonEnd = int.Parse(value, CultureInfo.InvariantCulture) },
            "--reports" => options with { ReportsAddUp = value == "add" },
            "--missing" => options with { Missing = [.. options.Missing, value] },
            "--sum-over" => options with { SumOver = [.. options.SumOver, value] },
            "--where" when value.Split('=', 2) is [string column, string text] => options with
            {
                Where = [.. options.Where, KeyValuePair.Create(column, text)],
            },
            _ => throw new ArgumentException($"{remedy.Flag} is no input flag.", nameof(remedy)),
        };

        T Choice<T>()
            where T : struct, Enum => Enum.Parse<T>(value, ignoreCase: true);
    }
}
