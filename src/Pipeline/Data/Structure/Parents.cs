namespace FudanCcdc.Pipeline.Data;

/// <summary>The wider area of each location, from a table of location and parent.</summary>
internal sealed class Parents
{
    private readonly Dictionary<string, string> parentOf = [];
    private readonly string source;

    private Parents(string source) => this.source = source;

    public static Parents None { get; } = new("");

    public static Parents Read(string path)
    {
        Sheet sheet = SheetFile.Open(path);
        var parents = new Parents(path);
        return SheetFile.Blame(path, () => parents.Add(sheet));
    }

    public bool Names(string location) => parentOf.ContainsKey(location) || parentOf.ContainsValue(location);

    /// <summary>A location and then ever wider areas.</summary>
    public IEnumerable<string> From(string location)
    {
        for (string? area = location; area is not null; area = parentOf.GetValueOrDefault(area))
        {
            yield return area;
        }
    }

    /// <summary>Refuses a location that it leaves out, and warns of its own that have no counts.</summary>
    public void RequireAll(string[] locations, RunLog log)
    {
        HashSet<string> areas = [.. parentOf.Values];
        string[] orphans = Array.FindAll(locations, name => !parentOf.ContainsKey(name) && !areas.Contains(name));
        if (orphans.Length > 0)
        {
            throw new InputException(
                $"{source}: it gives no parent for {LocationNames.Some(orphans)}. Add a row for each, spelt as in the counts."
            );
        }

        string[] absent = [.. parentOf.Keys.Except(areas).Except(locations)];
        if (absent.Length > 0)
        {
            log.Warn($"{source}: there are no counts for {LocationNames.Some(absent)}, so no sum holds them.");
        }
    }

    private Parents Add(Sheet sheet)
    {
        int locations = sheet.Find("location");
        int parents = sheet.Find("parent");
        if (locations < 0 || parents < 0)
        {
            throw new InputException("a hierarchy needs the columns 'location' and 'parent'.");
        }

        foreach (int row in sheet.Rows.Where(row => !sheet.Grid[row, parents].IsEmpty))
        {
            string location = sheet.Grid[row, locations].Text;
            string parent = sheet.Grid[row, parents].Text;
            if (location == "")
            {
                throw sheet.BadCell(row, parents, "is the parent of no location. Name one, or remove the row.");
            }

            if (From(parent).Contains(location))
            {
                throw sheet.BadCell(
                    row,
                    parents,
                    $"lies within {LocationNames.Quote(location)}, which makes a cycle. Correct one of its rows."
                );
            }

            if (!parentOf.TryAdd(location, parent) && parentOf[location] != parent)
            {
                throw sheet.BadCell(
                    row,
                    parents,
                    $"is a second parent of {LocationNames.Quote(location)}. Keep one row for it."
                );
            }
        }

        return this;
    }
}
