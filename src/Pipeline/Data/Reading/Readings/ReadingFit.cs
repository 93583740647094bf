using MathNet.Numerics.Statistics;

namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Whether a file is still the kind of table that a saved reading was made for.</summary>
internal static class ReadingFit
{
    /// <summary>Revisions do not move the median of a whole table this many times. A change of unit does.</summary>
    private const double MostChange = 4;

    /// <summary>Enough for a median, without going through all of a large file.</summary>
    private const int SeriesSampled = 200;

    public static InputException Changed(ReadOptions options, string what) =>
        new(
            $"it no longer fits {options.Saved!.Name}: {what}. Check the file, "
                + "then save a new reading with data FILE --save-reading."
        );

    /// <summary>The options that find a saved reading's rows. Its other choices leave no room for flags.</summary>
    public static ReadOptions Opening(ReadOptions options)
    {
        if (options.Saved?.Data is not ReadingData saved)
        {
            return options;
        }

        return (options with { Saved = null }).SaysHowToRead
            ? throw new InputException(
                "--reading settles how it is read. Beside it, give only --location, --from, --to and --drop-last."
            )
            : options with
            {
                Sheet = saved.Sheet,
                Encoding = saved.Encoding,
                Where = [.. saved.Where],
            };
    }

    public static void RequireColumns(string[] columns, ReadOptions options)
    {
        string[] saved = options.Saved?.Data.Columns ?? columns;
        (string[] Names, string What)[] changes =
        [
            ([.. saved.Except(columns)], "it lacks"),
            ([.. columns.Except(saved)], "it has gained"),
        ];
        string[] told =
        [
            .. changes
                .Where(change => change.Names.Length > 0)
                .Select(change => $"{change.What} the column {LocationNames.Some(change.Names)}"),
        ];
        if (told.Length > 0)
        {
            throw Changed(options, string.Join(" and ", told));
        }
    }

    public static TypicalValue? Typical(Strands strands, DateOnly? from = null, DateOnly? to = null)
    {
        Report[] positive =
        [
            .. strands
                .All.OrderBy(strand => strand.Key([.. strands.Labels]), StringComparer.Ordinal)
                .Take(SeriesSampled)
                .SelectMany(strand => strand.Latest)
                .Where(report => report.Value > 0 && !(report.Date < from) && !(report.Date > to)),
        ];
        return positive.Length == 0
            ? null
            : new TypicalValue(
                positive.Min(report => report.Date),
                positive.Max(report => report.Date),
                positive.Select(report => report.Value).Median(),
                positive.All(report => double.IsInteger(report.Value))
            );
    }

    /// <summary>The unit shows in the labels, in the numbers' range, and in what the same dates now hold.</summary>
    public static void RequireUnit(Strands strands, Meaning saved, ReadOptions options)
    {
        if (
            saved.Typical is TypicalValue before
            && Typical(strands, before.From, before.To) is TypicalValue now
            && Math.Abs(Math.Log(now.Median / before.Median)) > Math.Log(MostChange)
        )
        {
            throw Changed(
                options,
                $"its numbers from {before.From.Iso()} to {before.To.Iso()} were about {before.Median.Short()}, "
                    + $"and are now about {now.Median.Short()}"
            );
        }

        IEnumerable<double> values = strands.All.SelectMany(strand => strand.Reports).Select(report => report.Value);
        if (saved is { Measure: Measure.Count, Typical.AreWhole: true } && !values.All(double.IsInteger))
        {
            throw Changed(options, "its numbers were whole, and now have fractions");
        }

        if (CountKinds.Contradict(strands, saved.Usual.Period.Counts))
        {
            throw Changed(
                options,
                saved.Usual.Period.Counts == CountKind.Cumulative
                    ? "its running totals now often fall"
                    : "its numbers now only rise, as running totals do"
            );
        }

        double whole = saved.Measure == Measure.Proportion ? 1 : 100;
        if (saved.Measure.IsShare() && values.Any(value => value > whole))
        {
            throw Changed(options, $"its numbers were shares, and now pass {whole}");
        }

        if (values.FirstOrDefault(NumberForms.LooksLikeCode) is < 0 and double code)
        {
            throw Changed(options, $"it now has {code.Exact()}, which looks like a code for a suppressed number");
        }

        if (
            !saved.TotalsRestartEachYear
            && saved.Usual.Period.Counts == CountKind.Cumulative
            && YearToDate.IsShownBy(strands)
        )
        {
            throw Changed(options, "its running totals have started again");
        }
    }

    public static string[] GroupsOf(Strands strands, string header)
    {
        int label = strands.LabelCalled(header);
        return
        [
            .. strands
                .ValuesOf(label)
                .Distinct()
                .Where(value => !strands.HoldsPlaces(label) || TotalRows.SaysTotal(value)),
        ];
    }

    /// <summary>A new group could be counted twice, and a lost one would pass for a fall.</summary>
    public static void RequireGroups(Strands strands, Meaning saved, ReadOptions options)
    {
        foreach ((string header, string[] before) in saved.Groups)
        {
            string[] now = GroupsOf(strands, header);
            if (now.Except(before).Any() || (!saved.AbsentPartsAreZero && before.Except(now).Any()))
            {
                string earlier = before.Length == 0 ? "no total" : LocationNames.Some(before);
                throw Changed(
                    options,
                    $"'{header}' is summed, and now has rows for {LocationNames.Some(now)}, where it had {earlier}"
                );
            }
        }
    }

    public static void RequirePeriod(
        string location,
        Report[] reports,
        PeriodRule rule,
        bool isMonthly,
        ReadOptions options
    )
    {
        DateOnly[] dates = Rhythms.DatesOf(reports);
        string? now = rule switch
        {
            _ when isMonthly => null,
            { Counts: CountKind.Monthly } => "not months",
            _ when Rhythms.PeriodOf(dates).IsMonth => "months",
            { Counts: CountKind.Weekly, AreRollingSums: false } when Rhythms.IsDaily(dates) => "days",
            { Counts: CountKind.Daily }
                when Rhythms.IsWeekly(dates) == true && !options.Saved!.Data.Meaning!.AbsentDaysAreZero => "weeks",
            { Weekday: DayOfWeek saved } when dates.Length > 0 && Rhythms.CommonestWeekday(dates) != saved =>
                $"{Rhythms.CommonestWeekday(dates)}s",
            _ => null,
        };
        if (now is not null)
        {
            throw Changed(options, $"the dates of {location} are now {now}");
        }
    }
}
