using System.Diagnostics;

namespace FudanCcdc.Cli.Tests;

/// <summary>The build of deploy/standalone.sh that FUDAN_CCDC_STANDALONE names.</summary>
internal static class Standalone
{
    public const string Refusal = "Install the .NET 10 SDK and the dotnet tool";

    public static string? Program { get; } = Environment.GetEnvironmentVariable("FUDAN_CCDC_STANDALONE");

    /// <summary>With an empty environment, and so with no .NET on the path.</summary>
    public static Tool Run(string[] arguments, string? program = null)
    {
        var start = new ProcessStartInfo(program ?? Program!, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment.Clear();
        using Process process = Process.Start(start)!;

        // On a thread of its own, since tests that block can starve the pool.
        Task<string> errors = Task.Factory.StartNew(
            process.StandardError.ReadToEnd,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new Tool(process.ExitCode, output, errors.Result);
    }

    public static bool MayTrain(string[] arguments) =>
        arguments is ["train", ..]
        || (arguments is ["compare", ..] && !arguments.Contains("--models"))
        || arguments.SelectMany(word => word.Split(',', '=')).Any(word => word is "hybrid" or "control" or "counts");
}

[AttributeUsage(AttributeTargets.Method)]
internal sealed class StandaloneFactAttribute : FactAttribute
{
    /// <param name="needed">A program that the test also needs.</param>
    public StandaloneFactAttribute(string? needed = null)
    {
        Needed = needed;
        if (Standalone.Program is null)
        {
            Skip = "Needs FUDAN_CCDC_STANDALONE to name a build of deploy/standalone.sh.";
        }
        else if (needed is not null && !File.Exists(needed))
        {
            Skip = $"Needs {needed}.";
        }
    }

    public string? Needed { get; }
}
