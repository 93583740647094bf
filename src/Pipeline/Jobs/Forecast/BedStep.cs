using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>Forecasts the beds that a run's admissions will take.</summary>
/// <param name="Stays">The stay that was given, or else those to fit among.</param>
/// <param name="Patients">The table of patients in hospital, if there is one.</param>
internal sealed record BedStep(Stay[] Stays, CaseTable? Patients)
{
    private const double ShortestStay = 0.5;
    private const double LongestStay = 120;
    private const double LeastSpread = 0.1;
    private const double MostSpread = 3;

    /// <summary>A fitted mean is one of so many, from 1 day up by this factor, to 45 days.</summary>
    private const int MeansTried = 41;
    private const double MeanStep = 1.1;

    /// <summary>See <see cref="BedForecaster.OwnShare"/>.</summary>
    public double OwnShare { get; init; } = 0.5;

    /// <summary>Refuses what makes no sense, and reads the patients.</summary>
    public static BedStep Of(
        BedOptions options,
        CaseInput input,
        ReadOptions reading,
        CaseTable admissions,
        Period period,
        RunLog log
    )
    {
        string? fault = options switch
        {
            { StayMean: null, StaySd: not null } => "--stay-sd needs --stay-mean. Give both, or neither.",
            { StayMean: null, Column: null } => "beds need a stay. Give --stay-mean, or --beds-column to fit one.",
            { StayMean: not (null or (>= ShortestStay and <= LongestStay)) } =>
                $"--stay-mean takes {ShortestStay} to {LongestStay} days, not {options.StayMean}.",
            _ when options.StaySd / options.StayMean is not (null or (>= LeastSpread and <= MostSpread)) =>
                $"--stay-sd takes {LeastSpread} to {MostSpread} times the mean stay, not {options.StaySd} days.",
            _ when period.IsMonth || admissions.Feeds[0].Measure != Measure.Count =>
                $"{admissions.Source}: beds follow from counts of admissions by day or by week. Name those with --count-column.",
            _ when admissions.CountHeader.Equals(options.Column, StringComparison.OrdinalIgnoreCase) =>
                $"{admissions.Source}: '{options.Column}' cannot be both the admissions and the beds. Name the admissions with --count-column.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new InputException(fault);
        }

        Stay[] stays = options.StayMean is double given
            ? [new Stay(given, options.StaySd ?? given, period)]
            :
            [
                .. Enumerable
                    .Range(0, MeansTried)
                    .Select(step => Math.Pow(MeanStep, step))
                    .Select(mean => new Stay(mean, mean, period)),
            ];
        CaseTable? patients = options.Column is null ? null : ReadPatients(options.Column, input, reading, log);
        return new BedStep(
            stays,
            patients is null
                ? null
                : patients with
                {
                    Calendar = admissions.Calendar,
                    GenerationDays = admissions.GenerationDays,
                }
        );
    }

    /// <summary>The beds of each location of an outlook, and of its sum if it has one, by name.</summary>
    public Dictionary<string, BedOutlook> Run(ReadyModel model, Outlook admitted, AddedSum? sum = null)
    {
        PlaceOutlook[] admissions = SourcesIn(admitted);
        Dictionary<string, PlaceOutlook> occupied = Occupied(model, admitted, admitted.Sum is null ? null : sum);
        var forecaster = new BedForecaster(Stays, admitted.ReferenceDate) { OwnShare = OwnShare };
        BedOutlook[] beds = Cores.Map(admissions, place =>
            Patients is not null && ReferenceEquals(place, admitted.Sum) && !occupied.ContainsKey(place.Location)
                ? BedOutlook.Failed(place, "the patients of some locations are not counted.")
                : forecaster.Of(place, occupied.GetValueOrDefault(place.Location))
        );
        beds = admitted.Reconciliation is JointDraws levels ? Reconciled(beds, levels.Sums) : beds;
        return beds.DistinctBy(place => place.Outlook.Location).ToDictionary(place => place.Outlook.Location);
    }

    /// <summary>The beds of declared levels are reconciled themselves. Those of a lone total follow its reconciled forecasts.</summary>
    private static PlaceOutlook[] SourcesIn(Outlook outlook) =>
        outlook.Reconciliation is JointDraws levels
            ? levels.Sums.Own
            : [.. outlook.Places.Append(outlook.Sum).OfType<PlaceOutlook>()];

    private static BedOutlook[] Reconciled(BedOutlook[] beds, Summation admitted)
    {
        // A sum of counted patients would leave out those of a part that has none.
        Hierarchy hierarchy = admitted.Hierarchy;
        foreach (int margin in hierarchy.Margins.Where(margin => beds[margin].Counted is not null))
        {
            int[] uncounted = Array.FindAll(hierarchy.Nodes[margin].Cells, cell =>
                beds[cell].Counted is null && admitted.Own[cell].Failure is null
            );
            if (uncounted is [int cell, ..])
            {
                beds[margin] = BedOutlook.Failed(
                    admitted.Own[margin],
                    $"the patients of {hierarchy.Nodes[cell].Name} are not counted."
                );
            }
        }

        var reconciliation = Reconciliation.Of(hierarchy, Array.ConvertAll(beds, place => place.Outlook));
        return [.. beds.Zip(reconciliation.Outlooks(), (own, outlook) => own with { Outlook = outlook })];
    }

    /// <summary>The patients' forecasts, by name. A sum has one only if all its parts' patients have been counted of late.</summary>
    private Dictionary<string, PlaceOutlook> Occupied(ReadyModel model, Outlook admitted, AddedSum? sum)
    {
        if (Patients is null)
        {
            return [];
        }

        CaseTable all = Patients with { Feeds = Patients.AllFeeds };
        var lineup = Lineup.Of(all, admitted.ReferenceDate);
        DateOnly oldest = Period.Week.Shift(admitted.ReferenceDate, -BedForecaster.OldestWeeks);
        HashSet<string> partNames = [.. sum?.PartNames ?? []];
        int[] parts = Array.FindAll(lineup.Chosen, place =>
            lineup.Rows.Reported.Histories[place] is { Length: > 0 } counted
            && counted.LastDay >= oldest
            && partNames.Contains(counted.Location)
        );
        if (parts.Length == sum?.Parts.Length)
        {
            lineup = lineup.With(
                new AddedSum(all, lineup.Rows, new SumParts(sum.Name, parts, LeftOut: [])),
                isChosen: true
            );
        }

        Horizon horizon = admitted.Horizon with { RunsOn = false, IsJoint = false };
        Outlook outlook = Route.Forecast(model, lineup, horizon, Populations.None);
        return SourcesIn(outlook).DistinctBy(place => place.Location).ToDictionary(place => place.Location);
    }

    private static CaseTable ReadPatients(string column, CaseInput input, ReadOptions reading, RunLog log)
    {
        if (reading.Saved is not null)
        {
            throw new InputException("--beds-column needs the table read by flags. Give those in place of --reading.");
        }

        try
        {
            return input.Read(
                reading with
                {
                    CountColumn = column,
                    Measure = Measure.Stock,
                    Counts = reading.Counts == CountKind.Cumulative ? null : reading.Counts,
                },
                log
            );
        }
        catch (InputException error)
        {
            throw new InputException(
                error.Message.Replace("--count-column", "--beds-column", StringComparison.Ordinal)
            );
        }
    }
}
