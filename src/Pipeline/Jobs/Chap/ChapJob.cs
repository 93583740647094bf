using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Models;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>The two commands of a CHAP model. Neither needs libtorch.</summary>
internal static class ChapJob
{
    private const int Samples = 100;

    /// <summary>
    /// Saves the newest built-in network that has seen nothing later than the table.
    /// Its last layer is adapted when it predicts, from the counts known then.
    /// </summary>
    public static void Train(string dataPath, string modelPath)
    {
        ChapTable table = ChapTable.Read(dataPath, needsCases: true);
        DateOnly after = table.Rows.Max(row => row.End).AddDays(1);
        WholeFile.Write(modelPath, file => file.Write(BuiltInModels.Before(after).ToBytes()));
    }

    public static void Predict(string modelPath, string historicPath, string futurePath, string outPath, RunLog log)
    {
        ChapTable historic = ChapTable.Read(historicPath, needsCases: true);
        ChapTable future = ChapTable.Read(futurePath, needsCases: false);
        DateOnly referenceDate = ReferenceDate(historic, future);
        ReadyModel model = ModelCatalogue.Ready(
            "chap",
            new ModelCatalogue(log) { Period = historic.Period }.Open(modelPath)
        );
        if (model.For(referenceDate, historic.Period.Kind).TrainedUntil is DateOnly until && until >= referenceDate)
        {
            log.Warn(
                $"look-ahead: {modelPath} was trained on data up to {until.Iso()}, after the first period to predict."
            );
        }

        Dictionary<string, double> people = historic
            .Rows.Concat(future.Rows)
            .Where(row => row.Population >= 1)
            .GroupBy(row => row.Location)
            .ToDictionary(rows => rows.Key, rows => rows.MaxBy(row => row.End)!.Population);
        Horizon horizon = Horizon.AsFarAsModelsReach(historic.Period);
        Outlook outlook = Route.Forecast(model, historic.Cases(log), referenceDate, horizon, new Populations(people));
        var draws = new ChapDraws(outlook, future.Rows.Max(row => row.End), people, Samples);
        if (draws.IsEmpty)
        {
            throw new InputException($"{historicPath}: {outlook.Places[0].Location}: {outlook.Places[0].Failure}");
        }

        string[] borrowing =
        [
            .. future.Rows.Select(row => row.Location).Distinct().Where(location => !draws.Has(location)),
        ];
        if (borrowing.Length > 0)
        {
            log.Warn(
                $"{historicPath}: it has too few counts of {LocationNames.Some(borrowing)}, "
                    + "whose samples are drawn from the other locations'."
            );
        }

        WholeFile.WriteText(outPath, writer =>
        {
            writer.Row([
                "time_period",
                "location",
                .. Enumerable.Range(0, Samples).Select(sample => $"sample_{sample}"),
            ]);
            foreach (ChapRow row in future.Rows)
            {
                writer.Write($"{CsvWriter.Quoted(row.TimePeriod)},{CsvWriter.Quoted(row.Location)},");
                writer.Row([.. draws.Of(row.Location, row.End).Cast<object>()]);
            }
        });
    }

    /// <summary>The first day to predict. Counts from it on are never seen.</summary>
    private static DateOnly ReferenceDate(ChapTable historic, ChapTable future)
    {
        Period period = historic.Period;
        if (future.Period != period)
        {
            throw new InputException(
                $"{future.Path}: its periods are not those of {historic.Path}. Give both tables one kind."
            );
        }

        DateOnly first = future.Rows.Min(row => row.End);
        DateOnly lastKnown = historic
            .Rows.Select(row => row.End)
            .Where(end => end < first)
            .DefaultIfEmpty(period.EndOf(first, -1))
            .Max();
        int periods = period.Between(lastKnown, future.Rows.Max(row => row.End));
        return periods <= period.InYear
            ? period.StartOf(first)
            : throw new InputException(
                $"{future.Path}: it ends {periods.Of(period.Name)} after {historic.Path}. "
                    + $"Ask for {period.InYear} at most."
            );
    }
}
