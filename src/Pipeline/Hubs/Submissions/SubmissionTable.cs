namespace FudanCcdc.Pipeline.Hubs;

/// <summary>The rows of a model-output file.</summary>
internal static class SubmissionTable
{
    /// <summary>No exponent, which not every hub's reader takes for a number.</summary>
    private const string PlainDigits = "0.###############";

    public static TextRows From(HubRound round, IEnumerable<Answer> answers)
    {
        List<string[]> rows = [];
        foreach (Answer answer in answers)
        {
            string[] ids =
            [
                .. round.Columns.Select(column => answer.TaskIds.GetValueOrDefault(column, ListedValues.NotApplicable)),
            ];
            foreach ((string id, double value) in answer.Ids.Zip(answer.Values))
            {
                rows.Add([
                    .. ids,
                    answer.Output.Name,
                    id,
                    (value + 0.0).ToString(PlainDigits, CultureInfo.InvariantCulture),
                ]);
            }
        }

        return new TextRows([.. round.Columns, .. HubRound.OutputColumns], rows);
    }

    /// <summary>
    /// A hub compares ids as text, so a cell such as -1 is written as it is, with no guard for spreadsheets.
    /// </summary>
    public static void Write(TextWriter writer, TextRows table)
    {
        foreach (string[] row in table.Rows.Prepend(table.Header))
        {
            writer.Write(string.Join(',', row.Select(CsvWriter.Quoted)));
            writer.Write('\n');
        }
    }
}
