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
            // A region's own row serves all its diseases, and all its ages together.
            string[] people = hierarchy.PeopleOf(node);
            string[] names =
            [
                node.Name,
                Hierarchy.NameOf(people),
                Hierarchy.NameOf(people.Where(key => key != Hierarchy.All)),
            ];
            IEnumerable<double> found = names.Select(Of).Concat(divisions[place].Select(SumOf));
            if (found.FirstOrDefault(double.IsFinite) is > 0 and double population)
            {
                listed[node.Name] = population;
            }
        }

        double Of(string name) => listed.GetValueOrDefault(name, double.NaN);

        double SumOf(int[] parts) =>
            parts
                .Select(part => hierarchy.Nodes[part])
                .DistinctBy(part => Hierarchy.NameOf(hierarchy.PeopleOf(part)))
                .Sum(part => Of(part.Name));
    }
}
