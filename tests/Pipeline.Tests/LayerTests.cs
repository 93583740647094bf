using System.Text.RegularExpressions;
using NetArchTest.Rules;

namespace FudanCcdc.Pipeline.Tests;

public partial class LayerTests
{
    /// <summary>The rows of the table in src/README.md. A folder uses only the rows before its own.</summary>
    private static readonly string[][] Rows =
    [
        ["Support"],
        ["Data"],
        ["Alerts", "Scenarios"],
        ["Fits", "Pretraining"],
        ["Features"],
        ["Forecasting"],
        ["Sealed"],
        ["Models"],
        ["Evaluation"],
        ["Hubs"],
        ["Tables", "Reports"],
        ["Jobs"],
    ];

    [Fact]
    public void NoFolderUsesOneThatComesAfterIt()
    {
        Dictionary<string, string> folderOf = FoldersOfTypes();
        Assert.Empty(folderOf.Values.Except(Rows.SelectMany(row => row)));

        var faults = new List<string>();
        foreach ((int index, string[] row) in Rows.Index())
        {
            foreach (string folder in row)
            {
                HashSet<string> barred = [.. Rows.Skip(index).SelectMany(later => later).Where(name => name != folder)];
                string[] barredTypes = [.. folderOf.Keys.Where(type => barred.Contains(folderOf[type]))];
                IEnumerable<IType> users = Types
                    .InAssembly(typeof(CaseForecasts).Assembly)
                    .That()
                    .HaveDependencyOnAny(barredTypes)
                    .GetTypes();
                faults.AddRange(
                    users
                        .Select(type => type.FullName.Split('/')[0])
                        .Where(type => folderOf.GetValueOrDefault(type) == folder)
                );
            }
        }

        Assert.Empty(faults);
    }

    [Fact]
    public void OnlyModelFileReachesTheSealedFormats()
    {
        const string Sealed = "FudanCcdc.Pipeline.Sealed";
        IEnumerable<IType> users = Types
            .InAssembly(typeof(CaseForecasts).Assembly)
            .That()
            .HaveDependencyOnAny(Sealed)
            .GetTypes();

        Assert.Equal(
            ["FudanCcdc.Pipeline.Models.ModelFile"],
            users.Select(type => type.FullName).Where(name => !name.StartsWith(Sealed, StringComparison.Ordinal))
        );
    }

    /// <summary>Public types live in the root namespace, so a type's folder is read from the source.</summary>
    private static Dictionary<string, string> FoldersOfTypes()
    {
        var folders = new Dictionary<string, string>();
        foreach (string folder in Directory.GetDirectories(Paths.InRepository("src/Pipeline")))
        {
            foreach (string file in Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories))
            {
                string source = File.ReadAllText(file);
                string space = Namespace().Match(source).Groups[1].Value;
                foreach (Match type in Declaration().Matches(source))
                {
                    string arity = type.Groups[2].Success ? $"`{type.Groups[2].Value.Split(',').Length}" : "";
                    folders[$"{space}.{type.Groups[1].Value}{arity}"] = Path.GetFileName(folder);
                }
            }
        }

        return folders;
    }

    [GeneratedRegex(@"^namespace (\S+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    [GeneratedRegex(
        @"^(?:public|internal)[a-z ]* (?:class|struct|record|enum|interface) ([A-Z]\w*)(<[^>]+>)?",
        RegexOptions.Multiline
    )]
    private static partial Regex Declaration();
}
