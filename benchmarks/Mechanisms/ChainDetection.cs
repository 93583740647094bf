using FudanCcdc.Mechanistic.Chains;
using FudanCcdc.Mechanistic.Fitting;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Data.Reading;
using FudanCcdc.Pipeline.Fits;
using FudanCcdc.Pipeline.Support;
using static FudanCcdc.Pipeline.Tests.Fits.TrendSimulations;

namespace FudanCcdc.Benchmarks;

/// <summary>How often `--chains auto` and the new-chain warning are wrong on simulated chains, and when the warning fires on real ones.</summary>
internal static class ChainDetection
{
    private const int Runs = 100;
    private const int Days = 90;
    private const int FirstDayScanned = 13;

    private static readonly DateOnly Start = new(2000, 1, 1);

    public static IEnumerable<DocTable> Run()
    {
        yield return RealWarnings();

        var table = new DocTable(
            "simulated",
            "Noise",
            "One chain: auto finds more",
            "Warned days",
            "Runs with any warning",
            "Two chains: auto finds two",
            "Warned before the second peak"
        );
        foreach (double noise in (double[])[0.1, 0.2, 0.35])
        {
            var random = new Random(1);
            double[][] single =
            [
                .. Enumerable.Range(0, Runs).Select(_ => Observe(RandomChain(0, random), noise, random)),
            ];
            (double[] Counts, int Peak)[] pairs =
            [
                .. Enumerable
                    .Range(0, Runs)
                    .Select(_ =>
                    {
                        double[] first = RandomChain(0, random),
                            second = RandomChain(random.Next(25, 40), random);
                        return (
                            Observe([.. first.Zip(second, (a, b) => a + b)], noise, random),
                            Array.IndexOf(second, second.Max())
                        );
                    }),
            ];
            int[] falseDays = Cores.Map(single, counts => WarnedDays(Feed(counts)).Count());
            table.Row(
                noise.Percent(),
                Share(single.Select(counts => Found(counts) > 1)),
                (falseDays.Average() / (Days - FirstDayScanned)).Percent(2),
                Share(falseDays.Select(days => days > 0)),
                Share(pairs.Select(pair => Found(pair.Counts) == 2)),
                Share(pairs.Select(pair => WarnedDays(Feed(pair.Counts)).Any(day => day.DaysAfter(Start) <= pair.Peak)))
            );
        }

        yield return table;
    }

    private static DocTable RealWarnings()
    {
        CaseTable jhu = CaseReader.Read(Paths.Jhu, new ReadOptions { To = new DateOnly(2020, 4, 21) }, RunLog.Silent);
        (string Country, string Authors)[] countries =
        [
            ("Korea, South", "19 Feb"),
            ("Singapore", "About 1 Mar"),
            ("Iran", "About 24 Mar, and 10 Apr"),
        ];
        var table = new DocTable("real", "Place", "The authors see a new chain", "We warn, with data up to");
        foreach ((string country, string authors) in countries)
        {
            // The days of one unbroken spell all lie equally far from their places in the list.
            IEnumerable<string> spells = WarnedDays(jhu.Find(country))
                .Index()
                .GroupBy(day => day.Item.DayNumber - day.Index, day => day.Item)
                .Select(days =>
                    days.Count() == 1 ? $"{days.First():d MMM}" : $"{days.First():d MMM} to {days.Last():d MMM}"
                );
            table.Row(country, authors, string.Join(", ", spells));
        }

        return table;
    }

    private static string Share(IEnumerable<bool> outcomes) => outcomes.Average(outcome => outcome ? 1.0 : 0).Percent();

    private static int Found(double[] counts) =>
        ChainFitter
            .Fit(new CaseCurve(counts), new ChainFitOptions { Objective = CurveObjective.Counts })[0]
            .Chains.Count;

    private static CaseFeed Feed(double[] counts) => new(new CaseSeries("simulated", Start, counts));

    private static IEnumerable<DateOnly> WarnedDays(CaseFeed feed) =>
        Enumerable
            .Range(FirstDayScanned, feed.Latest.Length - FirstDayScanned)
            .Select(feed.Latest.Start.AddDays)
            .Where(day => RecentChains.Check(History.KnownOn(feed, day.AddDays(1))).WarnsOfNewChain);

    /// <summary>Daily cases of a chain that peaks within 50 days of its start, at 30 to 3,000 a day.</summary>
    private static double[] RandomChain(int start, Random random)
    {
        while (true)
        {
            double beta = 0.3 + (0.7 * random.NextDouble());
            var confirmed = new double[Days + 1 - start];
            new ChainEquations(new ChainModel(), confirmed.Length).Run(
                [new Stage(0, beta, beta * (1 + (1.5 * random.NextDouble())))],
                1,
                confirmed
            );
            double[] cases =
            [
                .. new double[start],
                .. confirmed.Skip(1).Zip(confirmed, (today, yesterday) => today - yesterday),
            ];
            if (cases.Max() is > 30 and < 3000 && Array.IndexOf(cases, cases.Max()) < start + 50)
            {
                return cases;
            }
        }
    }
}
