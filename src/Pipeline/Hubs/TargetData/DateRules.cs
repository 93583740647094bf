namespace FudanCcdc.Pipeline.Hubs;

/// <summary>Which date each horizon stands for, and where that was learnt.</summary>
internal sealed record DateRule(HorizonDates Dates, string Source)
{
    public string Describe(DateOnly origin)
    {
        if (Dates.Period.IsMonth)
        {
            return $"Horizon 0 is the month of {Dates.Zero.Iso()}, from {Source}. Change it with --horizon-zero.";
        }

        int offset = Dates.Zero.DaysAfter(origin);
        string shift = offset < 0 ? $"- {-offset}" : $"+ {offset}";
        return $"Target date = round + {Dates.StepDays} × horizon {shift} days, from {Source}, "
            + $"so horizon 1 ends on {Dates.EndOf(1).Iso()}. Change it with --horizon-zero.";
    }
}

/// <summary>Finds the date rule, which tasks.json does not hold, for every job that needs it.</summary>
/// <param name="hub">The hub.</param>
/// <param name="ownModel">Its earlier files would only repeat an earlier guess.</param>
/// <param name="givenOffset">The days from a round to the end of its horizon 0, if the user gave them.</param>
internal sealed class DateRules(HubConfig hub, string? ownModel = null, int? givenOffset = null)
{
    /// <summary>Enough files for a majority to outvote one team's mistake, and few enough to read at once.</summary>
    private const int FilesAsked = 5;

    private readonly Dictionary<string, Sheet?> read = [];

    private ILookup<string, string> AcceptedByRound =>
        field ??= TargetFiles
            .TablesIn(Path.Combine(hub.Folder, hub.Admin.ModelOutputFolder), SearchOption.AllDirectories)
            .Where(file => Path.GetFileName(Path.GetDirectoryName(file)) != ownModel)
            .ToLookup(file => string.Join('-', Path.GetFileName(file).Split('-').SkipLast(2)));

    /// <param name="origin">The round's date.</param>
    /// <param name="target">A target that steps by days, weeks or months.</param>
    /// <param name="observed">Any date in the target's data, which shows the day on which its weeks end.</param>
    public DateRule For(DateOnly origin, HubTarget target, DateOnly observed)
    {
        int step = target.StepDays!.Value;
        if (givenOffset is int given)
        {
            return Shifted(given, "--horizon-zero");
        }

        int[] votes = [.. Votes(origin, target, step).Take(FilesAsked)];
        if (votes.Length > 0)
        {
            (int offset, int count) = votes.CountBy(vote => vote).MaxBy(pair => pair.Value);
            return Shifted(offset, $"{count} of {votes.Length.Of("accepted file")}");
        }

        if (HorizonDates.FromListedDates(target.Task with { Targets = [target.Metadata] }, origin) is { } listed)
        {
            return new DateRule(listed, "the hub's listed dates");
        }

        Period period = new HorizonDates(observed, step).Period;
        DateOnly zero = period.IsMonth ? period.EndOf(origin) : period.LastOverBy(origin);
        return Shifted(zero.DaysAfter(origin), "the dates of the target data");

        DateRule Shifted(int days, string source) => new(new HorizonDates(origin.AddDays(days), step), source);
    }

    /// <summary>The offset that each accepted file uses, from the nearest rounds with the same model task.</summary>
    private IEnumerable<int> Votes(DateOnly origin, HubTarget target, int step)
    {
        if (target.Task.DateColumn is not string dateColumn)
        {
            return [];
        }

        bool isMonthly = step == Period.Month.UsualDays;
        return hub
            .Rounds.Where(round =>
                round.Tasks.Contains(target.Task)
                && round.Origin() is DateOnly own
                && (isMonthly || own.DaysAfter(origin) % step == 0)
            )
            .OrderBy(round => Math.Abs(round.Origin()!.Value.DaysAfter(origin)))
            .SelectMany(round => AcceptedByRound[round.Id].Select(file => OffsetIn(Read(file), round.Origin()!.Value)))
            .OfType<int>();

        int? OffsetIn(Sheet? table, DateOnly itsOrigin)
        {
            foreach (int row in table?.Rows ?? [])
            {
                bool isAboutTarget = target.Keys.All(key => Cell(key.Key) == key.Value);
                if (
                    isAboutTarget
                    && int.TryParse(Cell(ModelTask.HorizonColumn), out int horizon)
                    && target.Horizons.Contains(horizon)
                )
                {
                    DateOnly? date = Formats.ParseIso(Cell(dateColumn));
                    return isMonthly && date is DateOnly month
                        ? new HorizonDates(month, step)
                            .DateOf(Period.Month.Between(itsOrigin, origin) - horizon)
                            .DaysAfter(origin)
                        : date?.DaysAfter(itsOrigin) - (step * horizon);
                }

                string Cell(string column) => table!.Text(row, table.Find(column));
            }

            return null;
        }
    }

    /// <summary>Null for a damaged file, which is no fault of the job at hand.</summary>
    private Sheet? Read(string file)
    {
        if (read.TryAdd(file, null))
        {
            try
            {
                read[file] = SheetFile.Open(file);
            }
            catch (InputException)
            {
                return null;
            }
        }

        return read[file];
    }
}
