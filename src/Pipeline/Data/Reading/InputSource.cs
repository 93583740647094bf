using System.IO.Compression;

namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>The bytes of an input, unpacked.</summary>
internal sealed record InputSource(byte[] Bytes)
{
    public static InputSource Open(string path) =>
        new(File.Exists(path) ? File.ReadAllBytes(path) : throw new InputException($"{path}: there is no such file. Check the path."));

    public TextReader Text() => new StreamReader(Bytes is [0x1F, 0x8B, ..] ? new GZipStream(new MemoryStream(Bytes), CompressionMode.Decompress) : new MemoryStream(Bytes));
}
