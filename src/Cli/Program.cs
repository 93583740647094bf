using System.Text;
using FudanCcdc.Cli;

if (FasterTwin.Run(args) is int code)
{
    return code;
}

// A Windows console keeps its code page after a program ends, so it is changed only for a person to read, and put back.
var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
bool hasConsole = !Console.IsOutputRedirected || !Console.IsErrorRedirected;
Encoding? earlier = hasConsole && OperatingSystem.IsWindows() ? Console.OutputEncoding : null;
if (hasConsole)
{
    Console.OutputEncoding = utf8;
}

try
{
    using var results = new StreamWriter(Console.OpenStandardOutput(), utf8, 1 << 16);
    TextWriter errors = Console.IsErrorRedirected
        ? TextWriter.Synchronized(new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true })
        : Console.Error;
    return App.Run(args, results, errors, interactive: !Console.IsErrorRedirected);
}
catch (Exception error) when (error is IOException or UnauthorizedAccessException)
{
    // The messages' own stream is full or closed, so only the exit code can tell of it.
    return ExitCode.Failed;
}
finally
{
    if (earlier is not null)
    {
        Console.OutputEncoding = earlier;
    }
}
