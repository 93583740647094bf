namespace FudanCcdc.Pipeline.Hubs;

/// <summary>The checks that a hub runs on a submission, as far as its tasks.json decides them.</summary>
internal static class SubmissionChecks
{
    /// <summary>The header is row 1, as in a spreadsheet.</summary>
    public const int FirstRowNumber = 2;

    /// <summary>Empty for a valid submission. A stage that fails is the last, as later ones would echo it.</summary>
    /// <param name="hub">The hub's configuration.</param>
    /// <param name="path">Where the file is or will be. It is not opened, and need not lie inside the hub.</param>
    /// <param name="header">The column names.</param>
    /// <param name="rows">The cells, as a CSV file spells them.</param>
    /// <param name="dates">The horizons' dates, if they are known better than the hub's listed dates tell.</param>
    /// <param name="checksDates">Whether dates must follow from horizons, which not every hub asks.</param>
    public static IReadOnlyList<SubmissionProblem> Problems(
        HubConfig hub,
        string path,
        IReadOnlyList<string> header,
        IReadOnlyList<string[]> rows,
        HorizonDates? dates = null,
        bool checksDates = true
    )
    {
        if (SubmissionName.Of(path) is not SubmissionName name)
        {
            return
            [
                new(
                    "file_name",
                    $"'{Path.GetFileName(path)}' is not ROUND-TEAM-MODEL.csv or .parquet, "
                        + "with only letters, digits and _ in TEAM and MODEL."
                ),
            ];
        }

        var problems = new List<SubmissionProblem>();
        string folder = $"/{hub.Admin.ModelOutputFolder}/{name.ModelId}";
        string actual = Path.GetDirectoryName(Path.GetFullPath(path))!.Replace(Path.DirectorySeparatorChar, '/');
        if (!actual.EndsWith(folder, StringComparison.Ordinal))
        {
            problems.Add(new("file_location", $"the file must be in {folder[1..]}/."));
        }

        if (hub.FindRound(name.RoundId) is not HubRound round)
        {
            return [.. problems, new("round_id_valid", $"the hub has no round '{name.RoundId}'.")];
        }

        if (round.FileFormats.Count > 0 && !round.FileFormats.Contains(name.Format))
        {
            problems.Add(
                new("file_format", $"the hub takes {string.Join(" or ", round.FileFormats)}, not {name.Format}.")
            );
        }

        return [.. problems, .. ContentProblems(round, header, rows, dates, checksDates)];
    }

    private static List<SubmissionProblem> ContentProblems(
        HubRound round,
        IReadOnlyList<string> header,
        IReadOnlyList<string[]> rows,
        HorizonDates? dates,
        bool checksDates
    )
    {
        if (rows.Count == 0)
        {
            return [new("file_read", "the file has no rows.")];
        }

        List<SubmissionProblem> problems = [.. ColumnProblems(header, [.. round.Columns, .. HubRound.OutputColumns])];
        if (problems.Count > 0)
        {
            return problems;
        }

        TaskRows[] tasks = [.. round.Tasks.Select(task => new TaskRows(round, task, dates))];
        var rowChecks = new RowChecks(round, tasks, header);
        problems.AddRange(rows.SelectMany((cells, index) => rowChecks.Check(index + FirstRowNumber, cells)));
        problems.RemoveAll(problem => !checksDates && problem.Rule == RowChecks.DateRule);
        if (problems.Count > 0)
        {
            return problems;
        }

        return
        [
            .. tasks.SelectMany(RequiredChecks.Problems),
            .. tasks.SelectMany(DistributionChecks.Problems),
            .. tasks.SelectMany(SampleChecks.Problems),
            .. SampleChecks.SharedIds(tasks),
        ];
    }

    private static IEnumerable<SubmissionProblem> ColumnProblems(IReadOnlyList<string> header, string[] expected)
    {
        foreach (string column in expected.Except(header))
        {
            yield return new("colnames", $"the column '{column}' is missing.");
        }

        foreach ((string column, int count) in header.CountBy(column => column))
        {
            if (!expected.Contains(column))
            {
                yield return new("colnames", $"the hub has no column '{column}'.");
            }
            else if (count > 1)
            {
                yield return new("colnames", $"the column '{column}' appears {count} times.");
            }
        }
    }
}
