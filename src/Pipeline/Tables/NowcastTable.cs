using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Tables;

/// <summary>nowcast.csv: a row for each of the newest reports that is expected to change.</summary>
internal static class NowcastTable
{
    public static Table<Entry> Columns { get; } =
        new Table<Entry>()
            .Location(row => row.History.Location)
            .Date("date", row => row.Period.Date)
            .Number("reported", row => row.History.Scale.Output(row.Period.Reported))
            .Value("median", row => row.At(0.5))
            .Number("low_95", row => row.At(0.025))
            .Number("low_50", row => row.At(0.25))
            .Number("high_50", row => row.At(0.75))
            .Number("high_95", row => row.At(0.975))
            .Text("basis", row => row.Period switch
                {
                    { LooksIncomplete: true } => "looks incomplete",
                    { IsFromGivenDelay: true } => "given delay",
                    _ => "past revisions",
                });

    public static IEnumerable<Entry> Rows(Outlook outlook) =>
        outlook.Places.SelectMany(place => place.Nowcast.Periods.Select(period => new Entry(place.History, period)));

    internal sealed record Entry(History History, NowcastPeriod Period)
    {
        public double At(double level) => History.Scale.Output(Period.Quantile(level));
    }
}
