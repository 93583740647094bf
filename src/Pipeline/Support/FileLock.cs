using System.Diagnostics;

namespace FudanCcdc.Pipeline.Support;

/// <summary>Locks between processes. The system releases one when its process ends, however it ends.</summary>
internal static class FileLock
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(1);

    /// <summary>With no lock file, either its holder has just left or the folder cannot be written.</summary>
    private static readonly TimeSpan WaitWithoutLockFile = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan PauseBetweenTries = TimeSpan.FromMilliseconds(20);

    /// <summary>Throws <see cref="IOException"/> if another run holds it.</summary>
    public static FileStream Hold(string file) =>
        new(
            file,
            FileMode.OpenOrCreate,
            FileAccess.ReadWrite,
            FileShare.None,
            bufferSize: 0,
            FileOptions.DeleteOnClose
        );

    public static FileStream WaitFor(string file)
    {
        var clock = Stopwatch.StartNew();
        while (true)
        {
            try
            {
                return Hold(file);
            }
            catch (IOException) when (clock.Elapsed < (File.Exists(file) ? LongestWait : WaitWithoutLockFile))
            {
                Thread.Sleep(PauseBetweenTries);
            }
            catch (UnauthorizedAccessException)
                when (OperatingSystem.IsWindows() && clock.Elapsed < WaitWithoutLockFile)
            {
                // Windows denies access to a file while it is being deleted.
                Thread.Sleep(PauseBetweenTries);
            }
        }
    }
}
