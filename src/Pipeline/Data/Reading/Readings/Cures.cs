namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>
/// Finds flags that read a refused file, by trying the choices that each refusal offers. An offer is a guess like any
/// other: it is withheld if the data contradict it, and is shown with what it gives.
/// </summary>
internal sealed class Cures(Func<ReadOptions, CaseTable> read)
{
    /// <summary>Each try reads the whole file again.</summary>
    private const int MostTries = 16;

    private const int MostListed = 3;

    private int tries;

    /// <summary>The refusal with the first sound flags, or else with what some unsound ones give.</summary>
    public InputException Offer(InputException refusal, string file, ReadOptions options)
    {
        List<string> unsound = [];
        foreach ((Remedy[] flags, CaseTable table) in Candidates(refusal, options, chosen: []))
        {
            string spelt = string.Join(' ', flags.Select(flag => $"{flag.Flag} {flag.Value}"));
            if (table.Contradiction is null)
            {
                return new InputException($"{refusal.Message} The command below gives {Sample(table)}.")
                {
                    Cure = (file, flags),
                };
            }

            unsound.Add($"{spelt} gives {Sample(table)}, but {table.Contradiction}.");
        }

        return new InputException(
            unsound.Count == 0
                ? refusal.Message
                : $"{refusal.Message} No choice looks sound. {string.Join(' ', unsound.Take(MostListed))}"
        );
    }

    /// <summary>Its places, its dates, and the latest value and the total of the largest place.</summary>
    private static string Sample(CaseTable table)
    {
        CaseSeries[] all = [.. table.Feeds.Select(feed => feed.Latest).Where(series => series.Length > 0)];
        DateOnly last = all.Max(series => series.End);
        string places =
            $"{all.Length.Of("location")} ({LocationNames.Some([.. all.Select(series => series.Location)])})";
        string span = $"{places} by {table.Period.Name} from {all.Min(series => series.Start).Iso()} to {last.Iso()}";
        CaseSeries largest = all.MaxBy(series => Repairs.Total(series.Counts.Span).Sum)!;
        string whose = all.Length > 1 ? $" in {largest.Location}" : "";
        string total =
            largest.Measure == Measure.Count ? $" and {Repairs.Total(largest.Counts.Span).Sum:N0} in all" : "";
        return $"{span}, with {largest.Counts.Span[^1].Short()} on the last date{total}{whose}";
    }

    /// <summary>Every set of flags that reads the file, the likeliest first.</summary>
    private IEnumerable<(Remedy[] Flags, CaseTable Table)> Candidates(
        InputException refusal,
        ReadOptions options,
        Remedy[] chosen
    ) =>
        refusal
            .Choices.TakeWhile(_ => tries++ < MostTries)
            .SelectMany(choice => Tried(refusal, options, Joined(chosen, choice)));

    private IEnumerable<(Remedy[] Flags, CaseTable Table)> Tried(
        InputException refusal,
        ReadOptions options,
        Remedy[] flags
    )
    {
        try
        {
            return [(flags, read(flags.Aggregate(options, With)))];
        }
        catch (InputException next)
        {
            return next.Message == refusal.Message ? [] : Candidates(next, options, flags);
        }
    }

    /// <summary>
    /// What was offered for the numbers of all rows together need not hold for those that are now kept.
    /// </summary>
    private static Remedy[] Joined(Remedy[] chosen, Remedy choice) =>
        choice.Flag is "--where" or "--repeated"
            ? [.. chosen.Where(flag => flag.Flag is not ("--counts" or "--measure")), choice]
            : [.. chosen, choice];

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
