namespace FudanCcdc.Pipeline.Evaluation;

/// <summary>One way to go from a margin to its parts.</summary>
/// <param name="Whole">The margin.</param>
/// <param name="Key">What tells the parts apart.</param>
/// <param name="Parts">Their locations.</param>
internal sealed record Division(string Whole, string Key, string[] Parts)
{
    public static Division[] Of(Hierarchy? hierarchy)
    {
        return hierarchy is null
            ? []
            :
            [
                .. hierarchy
                    .Divisions()
                    .SelectMany(margin => margin, (margin, parts) => Describe(hierarchy.Nodes[margin.Key], parts)),
            ];

        Division Describe(Node whole, int[] parts)
        {
            Node[] nodes = Array.ConvertAll(parts, part => hierarchy.Nodes[part]);
            string key = hierarchy
                .KeyNames.Where((_, index) => nodes[0].Keys[index] != whole.Keys[index])
                .FirstOrDefault("location");
            return new Division(whole.Name, key, Array.ConvertAll(nodes, node => node.Name));
        }
    }
}
