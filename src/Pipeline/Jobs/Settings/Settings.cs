namespace FudanCcdc.Pipeline.Jobs;

/// <summary>Checks of the settings that a program gives, which no command-line parser has seen.</summary>
internal static class Settings
{
    public static int? InRange(int? value, string name, int lowest, int highest) =>
        value < lowest || value > highest
            ? throw new InputException($"{name} takes a whole number from {lowest} to {highest}, not {value}.")
            : value;
}
