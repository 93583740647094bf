using FudanCcdc.Learning.Storage;
using FudanCcdc.Mechanistic;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Sealed;

namespace FudanCcdc.Pipeline.Models;

/// <summary>Opens model files of every format.</summary>
internal static class ModelFile
{
    private const long MostBytes = 256 << 20;

    /// <summary>A file of the models folder, which is built into this assembly.</summary>
    public static Network Embedded(string name)
    {
        using var reader = new BinaryReader(typeof(ModelFile).Assembly.GetManifestResourceStream(name)!);
        return Read(reader.ReadBytes((int)reader.BaseStream.Length), "the built-in model");
    }

    public static Network Open(string path) =>
        new FileInfo(path) switch
        {
            { Exists: false } => throw new InputException(
                $"{path}: there is no such model file. Check the path, or make one with `fudan-ccdc train`."
            ),
            { Length: > MostBytes } => throw new InputException(
                $"{path}: it is over {MostBytes >> 20} MB, too large to be a model file. Check the path."
            ),
            _ => Read(File.ReadAllBytes(path), path),
        };

    public static Network Read(byte[] bytes, string name)
    {
        try
        {
            return SequenceFile.Holds(bytes) ? LstmForecaster.Read(bytes) : SealedFile.Read(bytes);
        }
        catch (Exception error) when (error is InvalidDataException or JsonException or ModelException)
        {
            string reason =
                error is InvalidDataException ? error.Message : "it is damaged: its settings cannot be read";
            throw new InputException(
                $"{name}: {reason}. Restore it from a copy, or make another with `fudan-ccdc train`."
            );
        }
    }
}
