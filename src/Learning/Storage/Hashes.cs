using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Org.BouncyCastle.Crypto.Digests;

namespace FudanCcdc.Learning.Storage;

/// <summary>SHA-256 by the system, which is several times as fast, or in managed code where the system has none.</summary>
internal static class Hashes
{
    public const int Length = SHA256.HashSizeInBytes;

    private const int BufferBytes = 1 << 16;

    private static readonly string[] OpenSslNames = ["libssl.so.3", "libssl.so.1.1", "libssl.so.10", "libssl.so.1.0.0"];

    /// <summary>On Linux, .NET aborts the whole process at its first use of an OpenSSL that is not there.</summary>
    public static bool SystemHasCryptography { get; } =
        !OperatingSystem.IsLinux() || OpenSslNames.Any(name => NativeLibrary.TryLoad(name, out _));

    public static byte[] Of(ReadOnlySpan<byte> bytes) =>
        SystemHasCryptography ? SHA256.HashData(bytes) : Managed(new MemoryStream(bytes.ToArray()));

    public static string Hex(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(Of(bytes));

    public static string Hex(Stream stream) =>
        Convert.ToHexStringLower(SystemHasCryptography ? SHA256.HashData(stream) : Managed(stream));

    public static byte[] Managed(Stream stream)
    {
        var digest = new Sha256Digest();
        var buffer = new byte[BufferBytes];
        for (int read = stream.Read(buffer); read > 0; read = stream.Read(buffer))
        {
            digest.BlockUpdate(buffer, 0, read);
        }

        var hash = new byte[Length];
        digest.DoFinal(hash, 0);
        return hash;
    }
}
