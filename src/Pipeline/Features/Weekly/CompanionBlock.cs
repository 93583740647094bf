using System.Numerics.Tensors;
using Column = FudanCcdc.Pipeline.Features.FeatureColumn<FudanCcdc.Pipeline.Features.WeeklyView>;

namespace FudanCcdc.Pipeline.Features;

/// <summary>The inputs that tell a network of a companion signal. All are 0 without one.</summary>
internal static class CompanionBlock
{
    public static WeeklyBlock Inputs { get; } =
        new(
            "companion",
            [],
            [
                Shared("given", _ => 1),
                Shared("lead", signal => 2 * signal.Lead),
                Shared("weeks", signal => signal.Weeks / 26f),
                Shared("places", signal => MathF.Log(Math.Min(signal.Places, 16)) / 2),
                Shared("trust", signal => 3 * Trust(signal)),
                Shared("local_agreement", signal => 4 * signal.LocalAgreement),
                Shared("swing", signal => signal.Swing),
                Shared("pooled_gap", signal => 8 * Trust(signal) * signal.Pooled.Gap),
                Shared("pooled_growth_gap", signal => 8 * Trust(signal) * signal.Pooled.GrowthGap),
                Shared("pooled_ahead", signal => 8 * Trust(signal) * signal.Pooled.Ahead),
                Own("own", (_, _, _) => 1),
                Own("gap", (trust, own, _) => 6 * trust * own.Gap),
                Own("growth_gap", (trust, own, _) => 6 * trust * own.GrowthGap),
                Own("rise", (trust, own, _) => 3 * trust * own.Rise),
                Own("ahead", (trust, own, _) => 6 * trust * own.Ahead),
                Own("roughness", (_, _, history) => 2 * MathF.Log(1 + (10 * PlaceSignals.RoughnessOf(history)))),
                Own("to_trough", (_, _, history) =>
                    0.5f * (history.Log(0) - TensorPrimitives.Min(history.Last(26).Logs))
                ),
                Own("revision_error", (_, _, history) => 8 * history.RevisionError),
            ]
        );

    /// <summary>From 0 to 1. A signal that has not moved with the counts says nothing, whatever it does now.</summary>
    public static float Trust(CompanionSection signal) => MathF.Pow(Math.Max(0, signal.Agreement), 3);

    private static Column Shared(string name, Func<CompanionSection, float> formula) =>
        new(name, view => view.File.Companion is CompanionSection signal ? formula(signal) : 0);

    private static Column Own(string name, Func<float, Departure, LogHistory, float> formula) =>
        new(name, view =>
            view.File.Companion is CompanionSection signal && signal.Own(view.Index) is Departure own
                ? formula(Trust(signal), own, signal.SignalOf(view.Index)!.Value)
                : 0
        );
}
