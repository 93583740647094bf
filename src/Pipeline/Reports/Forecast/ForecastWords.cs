using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Reports;

/// <summary>The sentences of a forecast's report, in the data's own unit and rhythm.</summary>
internal sealed class ForecastWords(ForecastSummary run)
{
    // Places in the five levels of Quantiles.Five.
    public const int Low95 = 0;
    public const int Low50 = 1;
    public const int Median = Quantiles.MedianOfFive;

    /// <summary>From this chance on, an event is called likely.</summary>
    public const double Likely = 0.75;

    /// <summary>A trend is marked as a rise or a fall beyond this change.</summary>
    public const double NotableChange = 0.1;

    /// <summary>A nowcast is mentioned if it moves the latest period by this share.</summary>
    private const double NotableRevision = 0.02;

    public ValueLabel Label => run.Label;

    public string Latest => $"Latest {Span.Name}{OfStock}";

    public string Next => (run.HasDays ? "Next 7 days" : $"Next {Span.Name}") + OfStock;

    /// <summary>What the latest value and the trend are taken over.</summary>
    public Period Span => run.Horizon.Period.AtLeastAWeek;

    public string When => run.HasDays ? "the next seven days" : $"next {Span.Name}";

    private string OfStock => Label.Measure == Measure.Stock ? ", mean" : "";

    /// <summary>The relative change over a week or a month; NaN if the cases are too few to give one.</summary>
    public double Change(LocationPicture picture) =>
        picture.HasTrend ? Math.Exp(Span.UsualDays * picture.Growth) - 1 : double.NaN;

    public string Trend(LocationPicture picture) => Signed(Change(picture));

    /// <summary>Some hundreds of paths cannot show that anything is certain.</summary>
    public static string Chance(double share) =>
        share switch
        {
            < 0.01 => "under 1 %",
            > 0.99 => "over 99 %",
            _ => share.Percent(),
        };

    /// <summary>Null without signals.</summary>
    public string? Moves(LocationPicture picture) =>
        picture.Moves.Length == 0
            ? null
            : string.Join(
                ' ',
                picture.Moves.Select(move =>
                    $"The signal {move.Name} moved the median by {Signed(move.First)} at first and by "
                    + Signed(move.Last)
                    + (run.Horizon.IsFar ? " in the fourth week, after which it fades." : " at the end.")
                )
            );

    /// <summary>A sentence for each signal, over all locations.</summary>
    public static IEnumerable<string> Signals(IEnumerable<LocationPicture> pictures) =>
        pictures
            .SelectMany(picture => picture.Moves)
            .GroupBy(move => move.Name)
            .Select(moves =>
                $"The signal {moves.Key} has a weight of {moves.First().Weight.Fixed(2)}, where 1 is that of "
                + "one that moves just as the counts do. "
                + $"It moved the first median by {Signed(moves.Average(move => move.First))} on average, "
                + $"from {Signed(moves.Min(move => move.First))} to {Signed(moves.Max(move => move.First))}."
            );

    public static bool IsRevised(LocationPicture picture) =>
        Math.Abs(picture.Latest - picture.Reported) > NotableRevision * picture.Reported;

    /// <summary>The latest value, with the reported one beside it if the nowcast has moved it.</summary>
    public string LatestOf(LocationPicture picture) =>
        Label.Number(picture.Latest) + (IsRevised(picture) ? $" ({Label.Number(picture.Reported)} reported)" : "");

    /// <summary>Null if no forecast could be scored.</summary>
    public static string? Record(IReadOnlyList<TrackRecord> records)
    {
        double count = records.Sum(record => record.Forecasts);
        double ratio = records.Sum(record => record.Score) / records.Sum(record => record.FlatScore);
        string inside50 = (records.Sum(record => record.Inside50) / count).Percent();
        string inside95 = (records.Sum(record => record.Inside95) / count).Percent();
        return count == 0
            ? null
            : $"Of {((int)count).Of("recent forecast")}, the 50 % interval held {inside50} and the 95 % interval {inside95}. "
                + $"Their error was {ratio.Fixed(2)} times that of a flat line (log WIS; under 1 is better).";
    }

    public string Interval(double[] five, int lower) =>
        $"{Label.Number(five[lower])} – {Label.Number(five[^(lower + 1)])}";

    public string Outlook(LocationPicture picture)
    {
        string median = Label.Number(picture.Next[Median]);
        string amount =
            Label.Measure == Measure.Count
                ? $"about {median} {Label.Noun}"
                : $"about {median}{(OfStock == "" ? "" : " on average")}";

        return $"The chance that {When} will be higher than the latest {Span.Name} "
            + $"is {picture.ChanceOfRise.Percent()}. "
            + $"Expect {amount} (95 % interval {Interval(picture.Next, Low95)}), "
            + $"after {LatestOf(picture)}.";
    }

    public string PastTrend(LocationPicture picture)
    {
        string estimate = picture.FirmReproduction is { } now
            ? $", and R is {ReproductionViews.WithInterval(now)}"
            : "";
        return picture.HasTrend ? $"The past trend is {Trend(picture)} a {Span.Name}{estimate}." : "";
    }

    private static string Signed(double change) =>
        change.Percent() switch
        {
            "0 %" or "-0 %" => "0 %",
            string percent => (change > 0 ? "+" : "") + percent,
        };
}
