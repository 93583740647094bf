using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Fits;
using FudanCcdc.Pipeline.Support;
using FudanCcdc.Pipeline.Tests.Fits;

namespace FudanCcdc.Benchmarks.Outbreaks;

/// <summary>R through time against known values and published ones: benchmarks/README.md.</summary>
internal static class Reproduction
{
    private const int Simulations = 300;

    private const int LongestLag = 14;

    public static IEnumerable<DocTable> Run() => [Gostic(), Branching(), Published()];

    /// <summary>The command that runs EpiEstim on one column of Gostic's series.</summary>
    public static string[] EpiEstim(string column) =>
        [
            "Rscript",
            Shell.Peer("epiestim_rt.R"),
            KnownReproduction.Gostic,
            Paths.Shared("data/published/rt-gostic-2020-generation-pmf.csv"),
            column,
        ];

    private static DocTable Gostic()
    {
        var table = new DocTable("gostic", "Counts", "Estimate", "Mean absolute error", "95 % cover");
        foreach (string column in (string[])["onsets", "noisy_infections"])
        {
            Dictionary<int, double[]> windows = Shell
                .Run(EpiEstim(column))
                .Output.Split('\n')
                .Select(Shell.Numbers)
                .ToDictionary(window => (int)window[0]);
            int best = Enumerable.Range(0, LongestLag + 1).MinBy(lag => Peer(lag).Error);
            Add("Ours", KnownReproduction.OnGostic(column));
            Add("EpiEstim", Peer(lag: 0));
            Add($"EpiEstim, moved back by its best lag, {best} days", Peer(best));

            (double Error, double Cover) Peer(int lag) =>
                KnownReproduction.OnGostic(day =>
                    (windows[day + lag][1], windows[day + lag][2], windows[day + lag][3])
                );

            void Add(string name, (double Error, double Cover) score) =>
                table.Row($"`{column}`", name, score.Error.Fixed(3), score.Cover.Percent());
        }

        return table;
    }

    private static DocTable Branching()
    {
        var table = new DocTable(
            "branching",
            "True R",
            "The fit is given",
            "Error in log R",
            "Cover of R",
            "Cover of the factor"
        );
        (string Name, bool Falls, bool Drifts)[] kinds =
        [
            ("Falls on a date", true, false),
            ("Stays the same", false, false),
            ("Falls on a date, and swings", true, true),
            ("Swings", false, true),
        ];
        foreach ((string name, bool falls, bool drifts) in kinds)
        {
            BranchingOutbreak[] outbreaks = Cores.Map(
                [.. Enumerable.Range(0, Simulations)],
                seed => new BranchingOutbreak(seed, falls, drifts)
            );
            Add("Days, and a date", isToldDate: true, byWeek: false);
            if (!drifts)
            {
                Add("Weeks, and a date", isToldDate: true, byWeek: true);
                Add("Days alone", isToldDate: false, byWeek: false);
            }

            void Add(string given, bool isToldDate, bool byWeek)
            {
                (double error, double cover, double factorCover) = KnownReproduction.OnBranching(
                    outbreaks,
                    isToldDate,
                    byWeek
                );
                table.Row(name, given, error.Fixed(2), cover.Percent(1), factorCover.Percent(1));
            }
        }

        return table;
    }

    private static DocTable Published()
    {
        var table = new DocTable(
            "published",
            "Outbreak",
            "Published R at its start",
            "Ours, once a tenth of the cases had come",
            "Ours is under 1 from"
        );
        Add("SARS, Hong Kong 2003", Paths.Sars, Disease.Sars, "2.7 without its two superspreading events [1]");
        Add(
            "Ebola, Kikwit 1995",
            Paths.Shared("data/outbreaks/ebola-kikwit-1995.csv"),
            Disease.Ebola,
            "1.83 [2]; 2.7 (1.9 – 2.8) [3]"
        );
        return table;

        void Add(string name, string file, Disease disease, string published)
        {
            const double EarlyShare = 0.1;
            var options = new FitOptions { Model = FitModel.Renewal, Disease = disease };
            var result = (RenewalResult)CaseForecasts.Fit(file, options).Run.Results.Single();
            double[] totals = result.Data.Observed;
            DateOnly early = result.Data.Start.AddDays(
                Array.FindIndex(totals, total => total >= EarlyShare * totals[^1])
            );
            var estimate = result.Fit.On(early)!.Value.Reproduction;
            DateOnly lastAbove = result.Fit.Rows.Last(row => row.Reproduction.Median >= 1).Date;
            table.Row(
                name,
                published,
                $"{Pipeline.Reports.ReproductionViews.WithInterval(estimate)} on {early:d MMM}",
                $"{lastAbove.AddDays(1):d MMM}"
            );
        }
    }
}
