namespace FudanCcdc.Pipeline.Features;

/// <summary>One place as it is seen from one origin.</summary>
/// <param name="Place">Its readings, which may go on past the origin.</param>
/// <param name="Origin">The last step that is known. It has a count.</param>
internal readonly record struct Viewpoint(PlaceReadings Place, int Origin)
{
    /// <summary>The steps by which the signal is newer than the counts: −1, 0 or 1.</summary>
    public int SignalLead { get; init; }

    /// <summary>Training hides the time of year now and then, since not every place has the northern seasons.</summary>
    public bool HidesTimeOfYear { get; init; }

    /// <summary>What a forecast's changes are added to: the origin's log count, less any holiday's effect.</summary>
    public float Latest => Place.Own.Recent[Origin].Log;

    /// <summary>The log count that a change of zero stands for, some steps ahead.</summary>
    public float BaseAt(int lead) => Latest + Place.Holidays[Origin + lead].Effect;

    /// <summary>The largest effect of a holiday from the step before the origin to the fourth after it.</summary>
    public float NearbyHoliday
    {
        get
        {
            const int NearSteps = 4;
            float largest = 0;
            for (int step = Origin - 1; step <= Origin + NearSteps; step++)
            {
                largest = Math.Max(largest, Math.Abs(Place.Holidays[step].Effect));
            }

            return largest;
        }
    }

    public Viewpoint WithoutSignal()
    {
        SharedReadings table = Place.Table with { Pooled = Place.Table.Pooled with { Signal = Readings.None.Signal } };
        return this with
        {
            Place = Place with { Own = Place.Own with { Signal = Readings.None.Signal }, Table = table },
        };
    }
}

/// <summary>
/// One step of a <see cref="Viewpoint"/>, as an input's formula sees it. Whatever lies past the origin and is not
/// known ahead is out of its reach.
/// </summary>
internal sealed class Moment
{
    private readonly Viewpoint view;
    private readonly Readings own;
    private readonly Readings pooled;
    private readonly int lastSignal;
    private readonly double angleOfOrigin;

    public Moment(Viewpoint view)
    {
        this.view = view;
        own = view.Place.Own;
        pooled = view.Place.Table.Pooled;
        lastSignal = view.Origin + view.SignalLead;
        Latest = view.Latest;
        angleOfOrigin = 2 * Math.PI * Grid.EndOf(view.Origin).DayOfYear / Period.DaysInYear;
    }

    /// <summary>The steps after the origin; 0 or less for a past one.</summary>
    public int Lead { get; private set; }

    public float Latest { get; }

    /// <summary>The usual growth from the origin to this future step, in this place and in all.</summary>
    public float UsualChange { get; private set; }

    public float PooledUsualChange { get; private set; }

    /// <summary>The pooled growth from this past step to the origin.</summary>
    public float PooledGrowthSince { get; private set; }

    public StepTable Grid => view.Place.Table.Grid;

    public int Places => view.Place.Table.Places;

    /// <summary>At a future step these hold the origin's readings.</summary>
    public ref readonly RecentReading Own => ref own.Recent[LastSeen];

    public ref readonly RecentReading Pooled => ref pooled.Recent[LastSeen];

    public ref readonly FittedReading Fit => ref own.Fits[LastSeen];

    public float Doubt => view.Place.Steps.Doubts.At(LastSeen).OrZero();

    public float LateGrowth => view.Place.Steps.LateGrowth.At(LastSeen).OrZero();

    /// <summary>The newest up to this step that has both the signal and the counts.</summary>
    public ref readonly SignalReading Signal => ref own.Signal[Math.Min(LastSeen, lastSignal)];

    public ref readonly SignalReading PooledSignal => ref pooled.Signal[Math.Min(LastSeen, lastSignal)];

    public bool HasSignalYet => Step <= lastSignal;

    public int SignalLead => view.SignalLead;

    /// <summary>The signal's growth in the step after the origin, if it is out already.</summary>
    public float SignalAhead => view.SignalLead > 0 ? own.Signal[lastSignal].Growth : 0;

    public float PooledSignalAhead => view.SignalLead > 0 ? pooled.Signal[lastSignal].Growth : 0;

    public ref readonly YearlyReading Years => ref own.Years[Step];

    public ref readonly YearlyReading PooledYears => ref pooled.Years[Step];

    public ref readonly HolidayReading Holiday => ref view.Place.Holidays[Step];

    public float HolidayOfOrigin => view.Place.Holidays[view.Origin].Effect;

    /// <summary>The sine and cosine of the time of year.</summary>
    public (float Sine, float Cosine) TimeOfYear { get; private set; }

    private int Step => view.Origin + Lead;

    private int LastSeen => view.Origin + Math.Min(Lead, 0);

    /// <summary>The way from the origin's count to a level of earlier years; 0 if there are none.</summary>
    public float WayTo(float usualLog) => Years.IsKnown * (usualLog - Latest);

    /// <summary>Steps come from the origin outwards: 0, −1, −2 and so on, and then 1, 2, 3.</summary>
    public void MoveTo(int lead)
    {
        Lead = lead;
        double angle = angleOfOrigin + (2 * Math.PI * lead / Grid.Period.PerYear);
        TimeOfYear = view.HidesTimeOfYear ? default : MathF.SinCos((float)angle);
        if (lead > 0)
        {
            UsualChange += Years.Growth;
            PooledUsualChange += PooledYears.Growth;
        }
        else if (lead < 0)
        {
            PooledGrowthSince += pooled.Recent[Step + 1].Growth;
        }
    }
}
