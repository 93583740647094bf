using FudanCcdc.Learning.Sequences;
using FudanCcdc.Learning.Storage;
using FudanCcdc.Pipeline.Features;
using FudanCcdc.Pipeline.Fits;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>The one network, which forecasts days, weeks and months up to a year ahead.</summary>
/// <param name="ensemble">Its members.</param>
/// <param name="description">How they were built and trained.</param>
internal sealed class LstmForecaster(SequenceEnsemble ensemble, LstmDescription description) : Network, IForecaster
{
    /// <summary>Four weeks ahead, from a feed that is up to two weeks late, and a week more to centre its last days on.</summary>
    private const int UsualWeeks = 7;

    private readonly NetworkInputs inputs = description.Settings.Inputs();
    private readonly WindowFitter fitter = description.Settings.Fitter();
    private readonly double[] deviates = [.. ensemble.Shape.Levels.Select(level => Quantiles.Deviate(level))];

    public SequenceEnsemble Ensemble => ensemble;

    public LstmDescription Description => description;

    public override string RecipeName => description.Settings.Name;

    public override int Examples => description.Examples;

    public override DateOnly? TrainedUntil => description.TrainedUntil;

    public override string Sha256 => field ??= Hash(ToBytes());

    public override bool ReachesYear => true;

    public bool ReadsCalendar => inputs.ReadsCalendar;

    /// <summary>The steps after the network. The benchmarks leave out one at a time.</summary>
    public bool Adapts { get; init; } = description.Settings.Adapts;

    public bool Calibrates { get; init; } = true;

    /// <exception cref="InvalidDataException">The bytes are not a model of format 4 that this release can use.</exception>
    public static LstmForecaster Read(byte[] file)
    {
        (SequenceEnsemble ensemble, JsonElement json) = SequenceFile.Read(file);
        LstmDescription description = json.Deserialize(DescriptionJson.Default.LstmDescription)
            ?? throw new JsonException();
        LstmRecipe recipe = description.Settings;
        bool isUsable =
            recipe.Constants.AreValid
            && description.Features.SequenceEqual(recipe.Inputs().Names)
            && ensemble.Shape == recipe.Shape() with { Levels = ensemble.Shape.Levels };
        return isUsable
            ? new LstmForecaster(ensemble, description)
            : throw new InvalidDataException("its inputs or targets are not those of this release");
    }

    public override byte[] ToBytes() =>
        SequenceFile.Write(
            ensemble,
            JsonSerializer.SerializeToElement(description, DescriptionJson.Default.LstmDescription)
        );

    public override TrainingRun FineTune(IReadOnlyList<Panel> panels, int seed, TrainingLimits limits, RunLog log) =>
        new LstmModel(description.Settings.ForFineTuning(), log) { Limits = limits }.Train(
            panels,
            seed,
            startFrom: this
        );

    public override Func<int, Prospect> Prepare(Panel panel, Reach reach)
    {
        // 1. Lay the counts and signals on one grid, learn what holidays do, and read every step from its own past.
        StepTable counts = PanelSteps.Of(panel, inputs.Settings.YearsRead + Replay.MostYears);
        var signals = new SignalSteps(inputs.Seen(panel), counts, inputs.Settings);
        int signalLead = signals.Lead;
        TableReadings readings = inputs.Read(signals.Table, Replay.FirstOrigin(counts), lastLearnt: counts.Length - 1);

        // 2. Replay the network on the file's past, tune its last layer to that, and see how large its errors are.
        Replay past = Replay.Of(readings, inputs, ensemble, signalLead);
        SequenceEnsemble network = Adapts ? FileAdaptation.Tune(ensemble, past) : ensemble;
        FileCalibration calibration = Calibrates
            ? FileCalibration.Of(network, past, counts.Period)
            : new(0, 0, counts.Period);

        // 3. Fit the mechanism to each place's last steps, and run the network on into the future.
        int leads = counts.Period.IsMonth ? Horizon.MostMonths : reach.Leads ?? UsualWeeks;
        return Prospect.OrFailure(place =>
        {
            Viewpoint view = Latest(readings, place) with { SignalLead = signalLead };
            LogQuantiles[] ahead = Predict(view);
            return ToProspect(panel, place, view, ahead) with
            {
                AllowsForRevisions = true,
                NearbyHoliday = view.NearbyHoliday,
                Effects =
                    signals.Uses.Length == 0 ? [] : SignalEffect.Of(signals.Uses, ahead, Predict(view.WithoutSignal())),
            };
        });

        LogQuantiles[] Predict(Viewpoint view)
        {
            int unknownSteps = view.Place.Steps.Logs.Length - 1 - view.Origin;
            var sequence = new Sequence(network.Shape, Math.Min(counts.Period.InYear, unknownSteps + leads));
            inputs.Fill(sequence, view);
            return [.. network.Predict(sequence).Chunk(deviates.Length).Select(Calibrated)];

            LogQuantiles Calibrated(float[] changes, int future) =>
                calibration.Apply(LogQuantiles.Of(deviates, changes, view.BaseAt(future + 1)), future + 1);
        }
    }

    /// <summary>Weeks and months become counts. A daily series' weeks are divided into days.</summary>
    private static Prospect ToProspect(Panel panel, int place, Viewpoint view, LogQuantiles[] ahead)
    {
        History history = panel.Histories[place];
        if (!history.Period.IsDay)
        {
            Prospect.RequirePeriods(panel.Logs[place]);
            return Prospect.OfCounts(history, panel.Logs[place], Array.ConvertAll(ahead, period => period.ToCounts()));
        }

        // Its last days may be too few to make a week of, which is then forecast too.
        int unknownSteps = Math.Min(view.Place.Steps.Logs.Length - 1 - view.Origin, ahead.Length - 1);
        LogQuantiles[] future = ahead[unknownSteps..];
        var window = new Window(DayEffects.TakenOutOf(history, view.Place.Table.Grid.Calendar));
        double[] shares = window.ReportingPattern();
        var holidays = new HolidayDays(history, view.Place, shares, future.Length);
        double latest = unknownSteps == 0 ? view.Latest : ahead[unknownSteps - 1].Median - holidays.EffectOn(0);
        IEnumerable<LogQuantiles> ordinary = future.Select((week, index) => week.Less(holidays.EffectOn(index + 1)));
        Prospect days = holidays.PutInto(new DaysOfWeeks(window, shares, latest, ordinary).ToProspect());
        return (Prospect.HasWholeCounts(history) ? days.InWholeCounts() : days) with { Holidays = holidays };
    }

    private Viewpoint Latest(TableReadings readings, int place)
    {
        int origin = readings.Table.Places[place].LastKnown;
        if (origin < 0)
        {
            throw new InputException("the series is too short: it has no whole week or month.");
        }

        return new Viewpoint(
            inputs.HasMechanism ? readings.Of(place, origin, fitter) : readings.Of(place, origin),
            origin
        );
    }
}
