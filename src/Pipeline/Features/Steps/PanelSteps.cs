namespace FudanCcdc.Pipeline.Features;

/// <summary>Lays a panel on one grid of weeks or months. Days are summed into weeks that end on each place's last.</summary>
internal static class PanelSteps
{
    /// <summary>The share of the last period's revision error that it and the one before it have.</summary>
    public static readonly float[] DoubtOfLastSteps = [1, 0.45f];

    /// <param name="panel">Counts.</param>
    /// <param name="mostYears">Older periods are left out; null keeps them all.</param>
    public static StepTable Of(Panel panel, int? mostYears = null)
    {
        DateOnly last = LogHistory.LastDayOf(panel.Logs);
        Period period = panel.Logs.Any(place => place.Period.IsMonth) ? Period.Month : Period.WeekEndingOn(last);
        int length = panel.Logs.Max(place =>
            place.Length == 0 ? 0 : place.Length + StepsBefore(last, place.LastDay, period)
        );
        length = Math.Min(length, mostYears * period.InYear ?? length);
        PlaceSteps[] places = Cores.Map([.. panel.Histories.Zip(panel.Logs)], place =>
            StepsOf(place.First, place.Second)
        );
        return new StepTable(period, period.EndOf(last, 1 - length), places)
        {
            Total = panel.Total,
            Calendar = panel.Surroundings.Calendar,
            GenerationDays = panel.Surroundings.GenerationDays,
        };

        PlaceSteps StepsOf(History history, LogHistory logs)
        {
            if (logs.Length == 0)
            {
                return new PlaceSteps(history.Location, []);
            }

            PlaceSteps steps = history.Period.IsDay
                ? WeeksOfDays.Of(history, StepsUntil(history.LastDay))
                : OfPeriods(history.Location, logs, StepsUntil(logs.LastDay));
            return steps with { TailLift = (float)history.TailLift };
        }

        int StepsUntil(DateOnly day) => Math.Max(0, length - StepsBefore(last, day, period));
    }

    /// <summary>A place whose last period is the last of so many steps.</summary>
    public static PlaceSteps OfPeriods(string location, LogHistory history, int steps)
    {
        var logs = new float[steps];
        for (int back = 0; back < steps; back++)
        {
            logs[^(back + 1)] = history.IsKnown(back) ? history.Log(back) : float.NaN;
        }

        return new PlaceSteps(location, logs) { Doubts = DoubtsOf(history.RevisionError, steps) };
    }

    /// <summary>None without a revision error.</summary>
    public static float[] DoubtsOf(float revisionError, int steps)
    {
        var doubts = new float[revisionError > 0 ? steps : 0];
        for (int back = 0; back < Math.Min(doubts.Length, DoubtOfLastSteps.Length); back++)
        {
            doubts[^(back + 1)] = revisionError * DoubtOfLastSteps[back];
        }

        return doubts;
    }

    /// <summary>A week that ends on another weekday takes the step that holds most of its days.</summary>
    public static int StepsBefore(DateOnly last, DateOnly day, Period period) =>
        period.IsMonth ? period.Between(day, last) : (int)Math.Round((double)last.DaysAfter(day) / Period.DaysInWeek);
}
