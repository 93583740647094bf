using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace FudanCcdc.Learning.Storage;

/// <summary>
/// The container of every stored network: the 8 bytes <c>FUDANCCD</c>, a version and the header's length (32-bit,
/// little-endian), a JSON header, float32 weights, and the SHA-256 of all that. Reading it runs no code.
/// </summary>
internal static class WeightsFile
{
    public const string Undescribed = "it is damaged: its header does not describe its weights";

    private const int HeaderOffset = 16;

    private static ReadOnlySpan<byte> Magic => "FUDANCCD"u8;

    public static byte[] Write<T>(int version, T header, JsonTypeInfo<T> type, IEnumerable<float[]> weights)
    {
        byte[] json = JsonSerializer.SerializeToUtf8Bytes(header, type);
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(Magic);
        writer.Write(version);
        writer.Write(json.Length);
        writer.Write(json);
        foreach (float[] part in weights)
        {
            writer.Write(MemoryMarshal.AsBytes(part.AsSpan()));
        }

        writer.Write(Hashes.Of(stream.ToArray()));
        return stream.ToArray();
    }

    /// <exception cref="InvalidDataException">The bytes are no such file, or are damaged.</exception>
    public static int VersionOf(ReadOnlySpan<byte> file)
    {
        if (!file.StartsWith(Magic))
        {
            throw new InvalidDataException("it is not a model file");
        }

        bool isWhole = file.Length >= HeaderOffset + Hashes.Length && file.EndsWith(Hashes.Of(file[..^Hashes.Length]));
        return isWhole
            ? BinaryPrimitives.ReadInt32LittleEndian(file[Magic.Length..])
            : throw new InvalidDataException("it is damaged: its checksum does not match");
    }

    /// <exception cref="InvalidDataException">The bytes are no such file, are damaged or have another version.</exception>
    public static (T Header, float[] Weights) Read<T>(ReadOnlySpan<byte> file, int version, JsonTypeInfo<T> type)
        where T : class
    {
        int found = VersionOf(file);
        if (found != version)
        {
            throw new InvalidDataException(
                $"it has format version {found}, which needs a later release; this one reads version {version}"
            );
        }

        ReadOnlySpan<byte> body = file[HeaderOffset..^Hashes.Length];
        int headerLength = BinaryPrimitives.ReadInt32LittleEndian(file[(Magic.Length + sizeof(int))..]);
        T? header = headerLength > 0 && headerLength <= body.Length ? Parse(body[..headerLength], type) : null;
        if (header is null || (body.Length - headerLength) % sizeof(float) != 0)
        {
            throw new InvalidDataException(Undescribed);
        }

        float[] weights = MemoryMarshal.Cast<byte, float>(body[headerLength..]).ToArray();
        return Array.TrueForAll(weights, float.IsFinite)
            ? (header, weights)
            : throw new InvalidDataException("it is damaged: some weights are not numbers");
    }

    private static T? Parse<T>(ReadOnlySpan<byte> json, JsonTypeInfo<T> type)
        where T : class
    {
        try
        {
            return JsonSerializer.Deserialize(json, type);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
