using FudanCcdc.Learning.Sequences;

namespace FudanCcdc.Pipeline.Features;

/// <summary>The inputs of one network: some blocks' columns, in order.</summary>
internal sealed class NetworkInputs
{
    private readonly InputColumn[] knownAhead;
    private readonly InputColumn[] observed;
    private readonly InputColumn[] context;
    private readonly InputColumn[] guides;

    public NetworkInputs(IReadOnlyList<InputBlock> blocks, InputSettings settings)
    {
        Blocks = blocks;
        Settings = settings;
        knownAhead = Columns("ahead", block => block.KnownAhead);
        observed = Columns("observed", block => block.Observed);
        context = Columns("context", block => block.Context);
        guides = Columns("guide", block => block.Guides);

        InputColumn[] Columns(string kind, Func<InputBlock, InputColumn[]> of) =>
            [
                .. from block in blocks
                from column in of(block)
                select column with
                {
                    Name = $"{kind}.{block.Name}.{column.Name}",
                },
            ];
    }

    public IReadOnlyList<InputBlock> Blocks { get; }

    public InputSettings Settings { get; }

    public bool HasMechanism => Blocks.Contains(InputBlocks.Nonlocal) || Blocks.Contains(InputBlocks.Chains);

    public bool ReadsCalendar => Blocks.Contains(InputBlocks.Calendar);

    /// <summary>Every column's name, as a model file lists them.</summary>
    public string[] Names =>
        [.. knownAhead.Concat(observed).Concat(context).Concat(guides).Select(column => column.Name)];

    public SequenceShape Shape(int hidden, int dense, IReadOnlyList<float> levels) =>
        new(
            Settings.PastSteps,
            knownAhead.Length,
            observed.Length,
            context.Length,
            guides.Length,
            hidden,
            dense,
            levels
        );

    /// <summary>Without the signals, unless it sees them.</summary>
    public Panel Seen(Panel panel) =>
        Blocks.Contains(InputBlocks.Signal) || panel.Surroundings.Signals.Count == 0
            ? panel
            : panel.With(panel.Surroundings with { Signals = [] });

    /// <summary>Reads a table from an origin on. Holidays are learnt up to a step, if it sees them.</summary>
    public TableReadings Read(StepTable table, int firstOrigin, int lastLearnt)
    {
        return new TableReadings(
            table,
            Settings,
            firstOrigin,
            new HolidayEffects(table, ReadsCalendar ? lastLearnt : 0, Settings)
        );
    }

    /// <summary>Writes what is seen from a viewpoint into a sequence.</summary>
    public void Fill(Sequence sequence, Viewpoint view)
    {
        var now = new Moment(view);
        int origin = Settings.PastSteps - 1;
        Evaluate(context, now, sequence.Context);
        for (int lead = 0; lead >= -origin; lead--)
        {
            now.MoveTo(lead);
            Evaluate(knownAhead, now, sequence.Step(origin + lead));
            Evaluate(observed, now, sequence.Step(origin + lead)[knownAhead.Length..]);
        }

        for (int lead = 1; lead <= sequence.Leads; lead++)
        {
            now.MoveTo(lead);
            Evaluate(knownAhead, now, sequence.Step(origin + lead));
            Evaluate(guides, now, sequence.Guides(lead - 1));
        }
    }

    private static void Evaluate(InputColumn[] columns, Moment now, Span<float> values)
    {
        for (int column = 0; column < columns.Length; column++)
        {
            values[column] = columns[column].Formula(now);
        }
    }
}
