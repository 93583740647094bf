namespace FudanCcdc.Pipeline.Jobs;

/// <summary>Gives each series of a hierarchy the people that it is counted among.</summary>
internal static class MarginPopulations
{
    /// <param name="hierarchy">The series.</param>
    /// <param name="listed">By name. It gains those that follow from the others.</param>
    public static void AddTo(Hierarchy hierarchy, Dictionary<string, double> listed)
    {
        ILookup<int, int[]> divisions = hierarchy.Divisions();
        foreach ((int place, Node node) in hierarchy.Nodes.Index().OrderBy(node => node.Item.Level))
        {
            IEnumerable<double> found =
            [
                Of(node.Name),
                Of(hierarchy.PeopleOf(node)),
                .. divisions[place].Select(SumOf),
            ];
            if (found.FirstOrDefault(double.IsFinite) is > 0 and double population)
            {
                listed[node.Name] = population;
            }
        }

        double Of(string name) => listed.GetValueOrDefault(name, double.NaN);

        double SumOf(int[] parts) =>
            parts.Select(part => hierarchy.Nodes[part]).DistinctBy(hierarchy.PeopleOf).Sum(part => Of(part.Name));
    }
}
