using System.Collections.Concurrent;
using FudanCcdc.Pipeline.Fits;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>A panel's cross-section in each week that is asked for, made once. It is thread-safe.</summary>
internal sealed class CrossSections(Panel panel, WindowFitter fitter)
{
    private readonly ConcurrentDictionary<DateOnly, Lazy<CrossSection>> made = new();

    public CrossSection On(DateOnly week) =>
        made.GetOrAdd(week, _ => new(() => new CrossSection(panel.Logs, week, panel.Total, fitter))).Value;
}
