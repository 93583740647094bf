using FudanCcdc.Pipeline.Fits;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>All that a weekly network's formulas may read about one place in one week.</summary>
internal sealed class WeeklyView
{
    private PlaceSignals? alike;

    public WeeklyView(CrossSection file, int index)
    {
        Index = index;
        File = file;
        History = file.Places[index];
        Own = file.Own(index);
        (Others, OtherPlaces) = file.Others(index);
        Fits = file.Fitter.Fit(History);
    }

    public CrossSection File { get; }

    public int Index { get; }

    public LogHistory History { get; }

    public PlaceSignals Own { get; }

    public PlaceSignals Others { get; }

    public PlaceSignals Alike => alike ??= File.Alike(Index);

    public int OtherPlaces { get; }

    public WindowFits Fits { get; }

    /// <summary>The weeks ahead by the seasonal fit.</summary>
    public double[] SeasonalPath => field ??= File.Transmission.Project(History.Counts.Span, PlaceSignals.Leads);

    /// <summary>A count against the latest week's, on the log scale.</summary>
    public float ToLatest(double count) => LogHistory.ToLog(count) - History.Log(0);
}
