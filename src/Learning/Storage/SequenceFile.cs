using System.Text.Json;
using FudanCcdc.Learning.Sequences;

namespace FudanCcdc.Learning.Storage;

/// <summary>Model format 4: a <see cref="WeightsFile"/> of the columns' factors and then each member's weights.</summary>
internal static class SequenceFile
{
    public const int Version = 4;

    private const int MostMembers = 1000;

    /// <summary>Whether a model file is of this format or a later one.</summary>
    /// <exception cref="InvalidDataException">The bytes are no model file, or are damaged.</exception>
    public static bool Holds(ReadOnlySpan<byte> file) => WeightsFile.VersionOf(file) >= Version;

    /// <param name="ensemble">The networks.</param>
    /// <param name="description">Whatever the caller needs in order to use them again.</param>
    public static byte[] Write(SequenceEnsemble ensemble, JsonElement description) =>
        WeightsFile.Write(
            Version,
            new SequenceHeader(ensemble.Shape, ensemble.Members.Count, description),
            HeaderJson.Default.SequenceHeader,
            [ensemble.Scales.Factors, .. ensemble.Members]
        );

    /// <exception cref="InvalidDataException">The bytes are not such a model, or are damaged.</exception>
    public static (SequenceEnsemble Ensemble, JsonElement Description) Read(ReadOnlySpan<byte> file)
    {
        (SequenceHeader header, float[] weights) = WeightsFile.Read(file, Version, HeaderJson.Default.SequenceHeader);
        SequenceShape shape = header.Shape;
        bool isDescribed =
            shape.IsValid()
            && header.Members is >= 1 and <= MostMembers
            && shape.Columns + (shape.WeightCount() * header.Members) == weights.Length;
        if (!isDescribed)
        {
            throw new InvalidDataException(WeightsFile.Undescribed);
        }

        var scales = new ColumnScales(shape, weights[..shape.Columns]);
        float[][] members = [.. weights[shape.Columns..].Chunk((int)shape.WeightCount())];
        return (new SequenceEnsemble(shape, scales, members), header.Description);
    }
}

internal sealed record SequenceHeader(SequenceShape Shape, int Members, JsonElement Description);
