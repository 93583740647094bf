namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Works out the period of counts, and whether they are totals, from their values and their header.</summary>
internal static class CountKinds
{
    /// <summary>New cases fall in about half of their changes, and totals only when they are corrected.</summary>
    private const double ShareOfFallsThatIsOften = 0.2;

    /// <summary>One fall, even in a short series, may be a correction.</summary>
    private const int FewestFallsThatAreOften = 2;

    /// <summary>Corrections do not take back more than this share of all that a total has risen.</summary>
    private const double MostShareTakenBack = 0.5;

    /// <summary>So many falls in a row, and no others, are the far side of a smooth wave of new cases.</summary>
    private const int FallsOfAWave = 4;

    /// <summary>New cases seldom rise so many times without falling.</summary>
    private const int RisesOfTotals = 10;

    /// <summary>Each fall is evidence against totals, which takes this many more rises to outweigh.</summary>
    private const int RisesPerFall = 5;

    /// <summary>Enough where the header or the layout already suggests totals.</summary>
    private const int RisesOfLikelyTotals = 2;

    /// <summary>So many rises and no fall, in several series, put a header that says "new" in doubt.</summary>
    private const int RisesAgainstHeader = 60;

    /// <summary>One or two series of new cases may be a smooth outbreak that is still growing.</summary>
    private const int SeriesAgainstHeader = 3;

    /// <summary>So many falls, if they are often, put a header that says "cumulative" in doubt.</summary>
    private const int FallsAgainstHeader = 6;

    /// <summary>A larger share of long steps is a monthly, quarterly or yearly table, not one with gaps.</summary>
    private const double MostShareOfLongSteps = 0.8;

    /// <summary>Fewer steps show no rhythm.</summary>
    private const int FewestStepsOfARhythm = 3;

    public static CountKind Of(Strands strands, ReadOptions options, Measure measure, ReadingNotes notes)
    {
        if (strands.Numbered == PeriodKind.Month && options.Counts is (CountKind.Daily or CountKind.Weekly))
        {
            throw Remedy.Offer(
                "its dates are months. Give --counts monthly or --counts cumulative.",
                "--counts",
                "monthly"
            );
        }

        var moves = new Movements(strands);
        if (options.Counts is CountKind given)
        {
            JudgeFlag(given, strands, moves, notes);
            return given;
        }

        CountKind newCases = KindOfNewCases(strands);
        string subject = strands.CountHeader == "" ? "the counts" : $"the counts in '{strands.CountHeader}'";
        if (AreTotals(strands, moves, measure) is not bool areTotals)
        {
            throw Remedy.Offer(
                $"{subject} rise {moves.Rises.Of("time")} and fall {moves.Falls.Of("time")}, "
                    + "which leaves open whether they are new cases or running totals. "
                    + $"Give --counts {newCases.ToString().ToLowerInvariant()} or --counts cumulative.",
                "--counts",
                moves.Falls == 0 && !strands.HasDelays && !Vocabulary.New.In(strands.Subject())
                    ? ["cumulative", newCases.ToString().ToLowerInvariant()]
                    : [newCases.ToString().ToLowerInvariant(), "cumulative"]
            );
        }

        if (!areTotals && newCases != CountKind.Monthly && AreMonthsApart(moves))
        {
            throw Remedy.Offer(
                $"{subject} are four weeks or more apart, but not month after month. "
                    + "If each is a calendar month's, give --counts monthly; if a single day's, --counts daily.",
                "--counts",
                "monthly",
                "daily"
            );
        }

        bool isSaid =
            strands.AreTotals is not null || Vocabulary.Cumulative.In(strands.Subject()) || SuggestsTotals(strands);
        if (areTotals && !isSaid && moves.Rises < RisesAgainstHeader * strands.All.Length)
        {
            notes.Warn(
                $"{subject} are taken for running totals, "
                    + $"only because they rise {moves.Rises.Of("time")} and fall {moves.Falls.Of("time")}. "
                    + $"--counts cumulative or --counts {newCases.ToString().ToLowerInvariant()} settles it"
            );
        }

        return areTotals ? CountKind.Cumulative : newCases;
    }

    /// <summary>The kind that the values and the header show; null if they leave it open.</summary>
    public static CountKind? ShownBy(Strands strands, Measure measure)
    {
        var moves = new Movements(strands);
        bool? areTotals = moves.Rises + moves.Falls == 0 ? null : AreTotals(strands, moves, measure);
        return areTotals switch
        {
            null => null,
            true => CountKind.Cumulative,
            false => KindOfNewCases(strands),
        };
    }

    public static WeekDate WeekDateOf(Strands strands, DayOfWeek weekday, ReadOptions options, ReadingNotes notes)
    {
        if (strands.Numbered == PeriodKind.Week)
        {
            return WeekDate.End;
        }

        WeekDate day = options.WeekDate ?? strands.WeekDate ?? LikelyWeekDate(strands, weekday);
        notes.Add(
            day == WeekDate.Start
                ? "each date starts its week (if not, give --week-date end)"
                : "each date ends its week (if not, give --week-date start)"
        );
        return day;
    }

    /// <summary>Whether the values leave no doubt that they are the other of new cases and running totals.</summary>
    public static bool Contradict(Strands strands, CountKind kind)
    {
        var moves = new Movements(strands);
        return kind == CountKind.Cumulative
            ? OftenFall(moves) && moves.Falls >= FallsAgainstHeader
            : OnlyRise(moves, RisesAgainstHeader);
    }

    private static void JudgeFlag(CountKind given, Strands strands, Movements moves, ReadingNotes notes)
    {
        bool areSurelyTotals =
            HardlyEverFall(moves)
            && !FallFar(moves)
            && (moves.Rises >= RisesAgainstHeader || Vocabulary.Cumulative.In(strands.Subject()));
        bool areSurelyNew = OftenFall(moves) && moves.Falls >= FallsAgainstHeader && !YearToDate.IsShownBy(strands);
        if (given == CountKind.Cumulative ? areSurelyNew : areSurelyTotals)
        {
            notes.Contradict(
                $"--counts {given.ToString().ToLowerInvariant()} is given, though the numbers rise "
                    + $"{moves.Rises.Of("time")} "
                    + $"and fall {moves.Falls.Of("time")}, as {(areSurelyNew ? "new cases" : "running totals")} do"
            );
        }
    }

    private static CountKind KindOfNewCases(Strands strands)
    {
        if (Rhythms.AreMonthly(strands))
        {
            return CountKind.Monthly;
        }

        return Rhythms.AreMostlyWeekly(strands) ? CountKind.Weekly : CountKind.Daily;
    }

    /// <summary>A Monday starts its week and any other day ends it, unless the header says "start" or "end".</summary>
    private static WeekDate LikelyWeekDate(Strands strands, DayOfWeek weekday)
    {
        if (Vocabulary.Beginning.In(strands.DateHeader))
        {
            return WeekDate.Start;
        }

        if (Vocabulary.Ending.In(strands.DateHeader))
        {
            return WeekDate.End;
        }

        // An epidemiological week runs from Sunday to Saturday.
        bool startsEpiWeek = weekday == DayOfWeek.Sunday && Vocabulary.Mmwr.In(strands.DateHeader);
        return weekday == DayOfWeek.Monday || startsEpiWeek ? WeekDate.Start : WeekDate.End;
    }

    /// <summary>True for running totals, false for new cases, and null where both are plausible.</summary>
    private static bool? AreTotals(Strands strands, Movements moves, Measure measure)
    {
        bool saysCumulative = Vocabulary.Cumulative.In(strands.Subject());
        if (measure != Measure.Count && !saysCumulative)
        {
            return false;
        }

        if (strands.AreTotals is bool proven)
        {
            return proven;
        }

        if (strands.All.All(strand => strand.Size == 0))
        {
            return saysCumulative;
        }

        if (saysCumulative)
        {
            bool valuesDisagree = OftenFall(moves) && moves.Falls >= FallsAgainstHeader;
            return valuesDisagree ? null : true;
        }

        if (Vocabulary.New.In(strands.Subject()))
        {
            bool valuesDisagree = OnlyRise(moves, RisesAgainstHeader) && strands.All.Length >= SeriesAgainstHeader;
            return valuesDisagree ? null : false;
        }

        if (OftenFall(moves) || FallFar(moves))
        {
            return false;
        }

        if (HardlyEverFall(moves) || (SuggestsTotals(strands) && OnlyRise(moves, RisesOfLikelyTotals)))
        {
            return true;
        }

        return null;
    }

    private static bool OftenFall(Movements moves) =>
        moves.Falls >= FewestFallsThatAreOften && moves.Falls > ShareOfFallsThatIsOften * (moves.Rises + moves.Falls);

    private static bool FallFar(Movements moves) => moves.Fallen > MostShareTakenBack * moves.Risen;

    private static bool OnlyRise(Movements moves, int times) => moves.Rises >= times && moves.Falls == 0;

    private static bool HardlyEverFall(Movements moves)
    {
        bool isOneWave = moves.Falls >= FallsOfAWave && moves.MostFallsInARow == moves.Falls;
        return !isOneWave && moves.Rises >= RisesOfTotals + (RisesPerFall * moves.Falls);
    }

    /// <summary>A header that says "total", or a column for each date, as in JHU's tables of totals.</summary>
    private static bool SuggestsTotals(Strands strands) =>
        Vocabulary.Total.In(strands.CountHeader) || (strands.CountHeader == "" && strands.DateHeader == "");

    private static bool AreMonthsApart(Movements moves) =>
        moves.Steps >= FewestStepsOfARhythm && moves.LongSteps > MostShareOfLongSteps * moves.Steps;
}
