namespace FudanCcdc.Cli;

internal static class ExitCode
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int SomeLocationsFailed = 3;
    public const int Alarms = 4;
}
