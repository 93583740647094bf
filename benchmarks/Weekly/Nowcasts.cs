using FudanCcdc.Benchmarks.Corpus;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Data.Reading;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Benchmarks.Weekly;

/// <summary>The nowcast against the counts as reported and against a plain chain ladder: benchmarks/README.md.</summary>
internal static class Nowcasts
{
    /// <summary>The plain ladder sums the last so many weeks at each age, and follows a value for so many.</summary>
    private const int LadderWeeks = 12;
    private const int LadderAges = 5;

    /// <summary>A triangle's own last releases are not scored, since their weeks are still to change.</summary>
    private const int UnsettledReleases = 10;

    public static IEnumerable<DocTable> Run()
    {
        var byAge = new ReadOptions { LocationColumn = "age_group" };
        (string Name, CaseTable Vintages, CaseTable? Truth)[] files =
        [
            ("`flusight`", SharedTables.Read("flusight/vintages.csv"), SharedTables.Read("flusight/truth.csv")),
            ("`covidhub`", SharedTables.Read("covidhub/vintages.csv"), SharedTables.Read("covidhub/truth.csv")),
            (
                "German SARI, by age",
                HubData.Read(Paths.Shared("data/more-files/respinow_sari_triangle.csv"), byAge),
                null
            ),
        ];
        var table = new DocTable(
            "errors",
            "File",
            "Weeks scored",
            "As reported",
            "Plain chain ladder",
            "Nowcast",
            "Its log WIS",
            "50 % and 95 % cover"
        );
        foreach ((string name, CaseTable vintages, CaseTable? truth) in files)
        {
            IEnumerable<DateOnly> releases = vintages
                .Feeds.SelectMany(feed => feed.Vintages)
                .Select(report => report.AsOf)
                .Distinct()
                .Order();
            Scored[] all =
            [
                .. releases
                    .Skip(1)
                    .SkipLast(truth is null ? UnsettledReleases : 0)
                    .SelectMany(day => Score(vintages, truth ?? vintages, day)),
            ];
            table.Row(
                name,
                $"{all.Length:N0}",
                Error(one => one.Reported),
                Error(one => one.Ladder),
                Error(one => one.Ours.Values[Quantiles.Median]),
                all.Average(one => one.Ours.LogScore.Total).Fixed(3),
                $"{Covered(Quantiles.Low50)}, {Covered(Quantiles.Low95)}"
            );

            string Error(Func<Scored, double> estimate) =>
                all.Average(one => Math.Abs(Math.Log((1 + one.Ours.Truth) / (1 + estimate(one))))).Fixed(3);

            string Covered(int low) => all.Average(one => one.Ours.Covers(low) ? 1.0 : 0).Percent();
        }

        yield return table;
    }

    /// <summary>The newest week of each location that has a new one in a release.</summary>
    private static IEnumerable<Scored> Score(CaseTable vintages, CaseTable truth, DateOnly day)
    {
        var panel = Panel.KnownOn(vintages.Feeds, day);
        foreach (
            (CaseFeed feed, History published, LocationNowcast nowcast) in vintages.Feeds.Zip(
                panel.Histories,
                Nowcast.Of(panel).Places
            )
        )
        {
            double outcome = truth.Find(feed.Location).Latest.On(published.LastDay);
            if (
                day.DaysAfter(published.LastDay) <= Period.DaysInWeek
                && outcome >= 0
                && nowcast.Reported.LastDay == published.LastDay
            )
            {
                double[] quantiles = Array.ConvertAll(
                    nowcast.CountsOf(published.Period, published.LastDay, Quantiles.Levels)!,
                    count => Math.Round(count)
                );
                double reported = published.Series.On(published.LastDay);
                yield return new Scored(
                    reported,
                    reported * PlainFactor(feed, published.LastDay, day),
                    new ScoredForecast(default, quantiles, outcome)
                );
            }
        }
    }

    /// <summary>The textbook ladder of one location: at each age, the ratio of the sums a week apart.</summary>
    private static double PlainFactor(CaseFeed feed, DateOnly last, DateOnly day)
    {
        CaseSeries[] known =
        [
            .. Enumerable.Range(0, LadderWeeks + 1).Select(back => feed.AsOf(Period.Week.Shift(day, -back))),
        ];
        double factor = 1;
        for (int age = 0; age < LadderAges; age++)
        {
            Evidence growth = default;
            for (int back = 0; back < LadderWeeks; back++)
            {
                DateOnly week = Period.Week.Shift(last, -(back + age + 1));
                (double after, double before) = (known[back].On(week), known[back + 1].On(week));
                growth += after >= 0 && before >= 0 ? new Evidence(after, before) : default;
            }

            factor *= growth.Bottom > 0 ? growth.Top / growth.Bottom : 1;
        }

        return factor;
    }

    private sealed record Scored(double Reported, double Ladder, ScoredForecast Ours);
}
