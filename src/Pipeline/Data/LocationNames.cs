namespace FudanCcdc.Pipeline.Data;

/// <summary>Finds the location that a user means.</summary>
internal static class LocationNames
{
    /// <summary>Tries the exact name, then any letter case, then the last part of a name such as China/Hubei.</summary>
    public static string Find(IReadOnlyList<string> names, string wanted, string source)
    {
        Func<string, bool>[] rules =
        [
            name => name == wanted,
            name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase),
            name => name.EndsWith("/" + wanted, StringComparison.OrdinalIgnoreCase),
        ];
        string[] found = rules.Select(rule => names.Where(rule).ToArray()).FirstOrDefault(matches => matches.Length > 0) ?? [];
        return found.Length switch
        {
            1 => found[0],
            0 => throw new InputException($"{source}: no location is called '{wanted}'. It has {Some(names)}."),
            _ => throw new InputException($"{source}: '{wanted}' could be {Some(found)}. Give the full name with --location."),
        };
    }

    public static string Some(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(5).Select(name => $"'{name}'")) + (names.Count > 5 ? $" and {names.Count - 5} more" : "");
}
