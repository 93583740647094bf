using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace FudanCcdc.Cli;

/// <summary>
/// Code that is compiled ahead of time has one width of vector. So the standalone program is built for any x64
/// processor, and hands over to a twin that is built for AVX2 wherever that can run.
/// </summary>
internal static class FasterTwin
{
    // The bits of CPUID that make up the level x86-64-v3. OSXSAVE says that the system keeps the wide registers.
    private const int FmaMovbeOsxsaveAvxF16c = (1 << 12) | (1 << 22) | (1 << 27) | (1 << 28) | (1 << 29);
    private const int Bmi1Avx2Bmi2 = (1 << 3) | (1 << 5) | (1 << 8);
    private const int Lzcnt = 1 << 5;
    private const int ExtendedFeatures = unchecked((int)0x80000001);

    /// <summary>Whether this is the plain build, on a processor that cannot run the other.</summary>
    public static bool IsOutOfReach => IsPlainBuild && !ProcessorCanRunIt();

    private static bool IsPlainBuild =>
        !RuntimeFeature.IsDynamicCodeSupported && X86Base.IsSupported && !Avx2.IsSupported;

    /// <summary>The twin's exit code; null if this program must do the work. On Unix the twin replaces this process.</summary>
    public static int? Run(string[] arguments)
    {
        string twin = Path.Combine(
            AppContext.BaseDirectory,
            OperatingSystem.IsWindows() ? "fudan-ccdc-avx2.exe" : "fudan-ccdc-avx2"
        );
        if (!IsPlainBuild || !ProcessorCanRunIt() || !File.Exists(twin))
        {
            return null;
        }

        if (!OperatingSystem.IsWindows())
        {
            nint[] words = [.. arguments.Prepend(twin).Select(Marshal.StringToCoTaskMemUTF8), 0];

            // It returns only if it fails.
            _ = Replace(words[0], words);
            return null;
        }

        // Ctrl-C reaches both processes, and the twin decides when it is safe to stop.
        Console.CancelKeyPress += (_, press) => press.Cancel = true;
        using Process child = Process.Start(twin, arguments);
        child.WaitForExit();
        return child.ExitCode;
    }

    private static bool ProcessorCanRunIt() =>
        (X86Base.CpuId(1, 0).Ecx & FmaMovbeOsxsaveAvxF16c) == FmaMovbeOsxsaveAvxF16c
        && (X86Base.CpuId(7, 0).Ebx & Bmi1Avx2Bmi2) == Bmi1Avx2Bmi2
        && (X86Base.CpuId(ExtendedFeatures, 0).Ecx & Lzcnt) == Lzcnt;

    [DllImport("libc", EntryPoint = "execv")]
    private static extern int Replace(nint path, nint[] words);
}
