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

    /// <summary>The beds of each location of an outlook, in its order, and then of its sum if it has one.</summary>
    public BedOutlook[] Run(ReadyModel model, Outlook admitted, AddedSum? sum = null)
    {
        IReadOnlyList<PlaceOutlook> own = OwnOf(admitted);
        Dictionary<string, PlaceOutlook> occupied = Occupied(model, admitted, sum);
        var forecaster = new BedForecaster(Stays, admitted.ReferenceDate) { OwnShare = OwnShare };
        BedOutlook[] beds = Cores.Map(own, place => forecaster.Of(place, occupied.GetValueOrDefault(place.Location)));
        if (admitted.Reconciliation?.Sums.Hierarchy is not Hierarchy hierarchy)
        {
            return beds;
        }

        // A sum of counted patients would leave out those of a part that has none. A found total counts its own.
        int[] summed = hierarchy.Kind == HierarchyKind.Found ? [] : hierarchy.Margins;
        foreach (int margin in summed.Where(margin => beds[margin].Counted is not null))
        {
            int[] uncounted = Array.FindAll(hierarchy.Nodes[margin].Cells, cell =>
                beds[cell].Counted is null && own[cell].Failure is null
            );
            if (uncounted is [int cell, ..])
            {
                beds[margin] = BedOutlook.Failed(
                    own[margin],
                    $"the patients of {hierarchy.Nodes[cell].Name} are not counted."
                );
            }
        }

        PlaceOutlook[] reconciled = Reconciliation
            .Of(hierarchy, Array.ConvertAll(beds, place => place.Outlook))
            .Outlooks();
        Dictionary<History, BedOutlook> byAdmissions = own.Index()
            .ToDictionary(
                place => place.Item.History,
                place => beds[place.Index] with { Outlook = reconciled[place.Index] }
            );
        return
        [
            .. admitted.Places.Append(admitted.Sum).OfType<PlaceOutlook>().Select(place => byAdmissions[place.History]),
        ];
    }

    /// <summary>Beds are made from each series' own forecasts, and reconciled after.</summary>
    private static IReadOnlyList<PlaceOutlook> OwnOf(Outlook outlook) =>
        outlook.Reconciliation?.Sums.Own ?? outlook.Places;

    /// <summary>The patients' own forecasts, by the names of the admissions' series.</summary>
    private Dictionary<string, PlaceOutlook> Occupied(ReadyModel model, Outlook admitted, AddedSum? sum)
    {
        if (Patients is null)
        {
            return [];
        }

        CaseTable all = Patients with { Feeds = Patients.AllFeeds };
        var lineup = Lineup.Of(all, admitted.ReferenceDate);
        HashSet<string> partNames = [.. sum?.PartNames ?? []];
        int[] parts = Array.FindAll(lineup.Chosen, place =>
            lineup.Rows.Reported.Histories[place] is { Length: > 0 } counted && partNames.Contains(counted.Location)
        );
        if (parts.Length > 0)
        {
            lineup = lineup.With(new AddedSum(sum!.Name, all, lineup.Rows, parts), isChosen: true);
        }

        Horizon horizon = admitted.Horizon with { RunsOn = false, IsJoint = false };
        Outlook outlook = Route.Forecast(model, lineup, horizon, Populations.None);
        return OwnOf(outlook).DistinctBy(place => place.Location).ToDictionary(place => place.Location);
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
