using FudanCcdc.Pipeline.Hubs;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>The models that a <c>score</c> job was given, with their files.</summary>
/// <param name="Models">The files of each model, in the order given.</param>
/// <param name="Baseline">The model that ratios are taken to; null if the last input holds several.</param>
internal sealed record ScoreEntries(ILookup<string, TeamFile> Models, string? Baseline)
{
    public static ScoreEntries Find(IReadOnlyList<ForecastInput> given, string? relativeTo)
    {
        List<TeamFile[]> inputs = [.. given.Select(input => input.Files())];
        bool isName = inputs.Any(files => files.Any(file => file.Model == relativeTo));
        bool isPath = File.Exists(relativeTo) || (Directory.Exists(relativeTo) && !isName);
        if (isPath)
        {
            inputs.Add(TeamFiles.At(relativeTo!));
        }

        TeamFile[] all = [.. inputs.SelectMany(files => files).DistinctBy(IdentityOf)];
        ILookup<string, TeamFile> namesakes = all.Where(IsLoose).ToLookup(file => file.Model);
        Dictionary<string, string> names = all.ToDictionary(IdentityOf, NameOf);
        ILookup<string, TeamFile> models = all.ToLookup(NameOf);
        if (relativeTo is not null && !isPath)
        {
            // A submission's model also answers to the file's name with its round.
            TeamFile? named = Array.Find(all, file => Path.GetFileNameWithoutExtension(file.Source) == relativeTo);
            return new ScoreEntries(models, named is null || models.Contains(relativeTo) ? relativeTo : NameOf(named));
        }

        string[] last = [.. inputs[^1].Select(file => names[IdentityOf(file)]).Distinct()];
        return new ScoreEntries(models, last.Length == 1 ? last[0] : null);

        // Runs of `forecast` all write forecast.csv, so files with one name are told apart by their paths.
        string NameOf(TeamFile file) => IsLoose(file) && namesakes[file.Model].Count() > 1 ? file.Source : file.Model;
    }

    /// <summary>Whether nothing marks it as one round among a model's many.</summary>
    private static bool IsLoose(TeamFile file) =>
        !file.IsOptional && !file.IsNamed && !TeamFiles.IsSubmission(file.Source);

    private static string IdentityOf(TeamFile file) =>
        (file.IsNamed ? file.Model + "=" : "")
        + (File.Exists(file.Source) ? Path.GetFullPath(file.Source) : file.Source);
}
