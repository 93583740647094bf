using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Hubs;

/// <summary>
/// What there is to say about a submission or a scoring. It is kept until the end, so that each kind of fault takes
/// one line, and a refusal no more than that.
/// </summary>
internal sealed class Remarks
{
    private readonly List<string> notes = [];
    private readonly List<string> warnings = [];
    private readonly List<(string Target, string? Part, string Reason)> omissions = [];
    private readonly OrderedDictionary<(string Model, string What), (int Count, Unit First)> counted = [];

    public IReadOnlyList<string> Warnings =>
        [
            .. warnings.Distinct(),
            .. counted.Select(entry =>
                $"{entry.Key.Model}: {entry.Value.Count.Of("forecast")} {entry.Key.What}. "
                + $"The first is {entry.Value.First.Describe()}."
            ),
        ];

    /// <summary>One line for each target and reason.</summary>
    public IEnumerable<string> LeftOutLines =>
        omissions
            .Distinct()
            .GroupBy(omission => (omission.Target, omission.Reason), omission => omission.Part)
            .Select(parts => $"{parts.Key.Target}{Listed([.. parts.OfType<string>()])}: {parts.Key.Reason}.");

    public void Note(string note) => notes.Add(note);

    public void Warn(string warning) => warnings.Add(warning);

    /// <summary>Counts a model's forecast under a phrase that follows "3 forecasts".</summary>
    public void Count(string model, Unit unit, string what)
    {
        (int count, Unit first) = counted.GetValueOrDefault((model, what), (0, unit));
        counted[(model, what)] = (count + 1, first);
    }

    /// <summary>A submission lacks a location, horizon or output type of a target; with no part, all of it.</summary>
    public void LeftOut(string target, string? part, string reason) =>
        omissions.Add((target, part, reason.TrimEnd('.')));

    public void SayIn(RunLog log)
    {
        foreach (string note in notes.Distinct())
        {
            log.Note(note);
        }

        foreach (string warning in Warnings.Concat(LeftOutLines.Select(line => "left out " + line)))
        {
            log.Warn(warning);
        }
    }

    private static string Listed(string[] parts) => parts.Length == 0 ? "" : $" ({string.Join(", ", parts)})";
}
