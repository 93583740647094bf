using FudanCcdc.Mechanistic.Chains;
using FudanCcdc.Mechanistic.Fitting;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Data.Reading;
using FudanCcdc.Pipeline.Fits;
using Microsoft.Data.Analysis;

namespace FudanCcdc.Benchmarks;

/// <summary>The figures that the papers print, beside ours: benchmarks/README.md.</summary>
internal static class Papers
{
    public static IEnumerable<DocTable> Run() => [Taiwan(), Iran(), Singapore(), ExternalSourcePaper.Table()];

    private static DocTable Taiwan()
    {
        string file = Paths.Shared("data/taiwan-2021.csv");
        var outbreak = new ReadOptions { From = new DateOnly(2021, 4, 22) };
        var origin = new DateOnly(2021, 7, 16);
        var fitting = new FitOptions
        {
            Objective = CurveObjective.L2,
            Reading = outbreak with { To = origin.AddDays(-1) },
        };
        IFitResult fit = CaseForecasts.Fit(file, fitting).Run.Results.Single();
        var test = new CompareOptions
        {
            FirstOrigin = origin,
            Horizon = 12,
            Reading = outbreak,
            PaperRecipe = true,
            Models = ["hybrid", "counts", "flat"],
        };
        DataFrame scores = CaseForecasts.Compare(file, test).Scores;

        var table = new DocTable("taiwan", "Figure", "Authors", "Ours");
        table.Row(
            "Misfit, 22 April to 15 July 2021",
            "328, from their program on their series",
            fit.Data.Misfit(fit.Run).Short()
        );
        table.Row(
            "Daily MAE, 16 to 27 July",
            "The hybrid is better",
            ByModel("day inc case", "mae", error => error.Fixed(1))
        );
        table.Row(
            "Its SD between three seeds",
            "The hybrid is steadier",
            ByModel("day inc case", "seed_sd_mae", spread => spread.Fixed(1))
        );
        table.Row(
            "Worst relative cumulative error",
            "Shown in a figure",
            ByModel("cum case", "cumulative_error_max", error => error.Percent(2))
        );
        return table;

        string ByModel(string target, string column, Func<double, string> spell)
        {
            IEnumerable<DataFrameRow> rows = scores.Rows.Where(row =>
                $"{row["target"]} {row["horizon"]} {row["location"]}" == $"{target} all all" && row[column] is double
            );
            return string.Join(", ", rows.Select(row => $"{row["model"]} {spell((double)row[column])}"));
        }
    }

    private static DocTable Iran()
    {
        var options = new FitOptions
        {
            Model = FitModel.Chains,
            Chains = 3,
            Reading = new ReadOptions
            {
                Locations = ["Iran"],
                From = new(2020, 2, 19),
                To = new(2020, 4, 21),
            },
        };
        var paper = new PublishedChains(
            ChainVariant.Capped,
            new(2, 13, 0.91457, 2.0368),
            new(2, 23, 0.92197, 2.0368),
            new(3, 12, 0.91525, 2.0368)
        );
        ChainResult joint = Fit(options);

        var table = new DocTable("iran", "Chains", "Start days", "Misfit", "Final size", "Its 95 % interval", "End");
        table.Row(
            "The paper's Table 1, last row",
            "13 Feb, 23 Feb, 12 Mar",
            "",
            "88,820",
            "81,740 to 95,930",
            "10 May"
        );
        table.Row(
            "Its parameters in our equations",
            "The same",
            paper.Misfit(joint.Data).Short(),
            paper.FinalSize,
            "",
            $"{paper.End:d MMM}"
        );
        Add("Our fit", joint);
        Add("With one ℓ", Fit(options with { SharedIsolation = true }));
        Add("With one ℓ, chain after chain", Fit(options with { SharedIsolation = true, Sequential = true }));
        Add("With `--chains auto`", Fit(options with { Chains = null }));
        return table;

        void Add(string name, ChainResult fit) =>
            table.Row(
                name,
                string.Join(", ", fit.Best.Chains.Select(chain => $"{fit.Data.Start.AddDays(chain.StartDay):d MMM}")),
                fit.Best.Misfit.Short(),
                fit.FinalSize?.Short() ?? "Runaway growth",
                fit.Best.FinalSize is null
                    ? ""
                    : $"{fit.FinalInterval.Low.Short()} to {fit.FinalInterval.High.Short()}",
                $"{fit.EndOf(fit.Best):d MMM}"
            );
    }

    private static DocTable Singapore()
    {
        const ChainVariant Plain = ChainVariant.Plain;
        var first = new PublishedChain(1, 15, 0.33704, 0.50507, Seed: 3);
        var two = new PublishedChains(Plain, first, new(2, 12, 0.45546, 0.66223));
        var preprint = new PublishedChains(Plain, first, new(2, 13, 0.37684, 0.50507), new(2, 21, 0.36985, 0.50507));
        var journal = new PublishedChains(Plain, first, new(2, 13, 0.40577, 0.56929), new(2, 21, 0.43645, 0.56929));
        var seven = new PublishedChains(
            Plain,
            first,
            new(2, 13, 0.43894, 0.62332),
            new(2, 20, 0.41690, 0.62332),
            new(3, 10, 0.50293, 0.62332) { Change = (new(2020, 4, 9), 0.50293, 1.7021) },
            new(4, 5, 0.80413, 1.7021),
            new(4, 21, 0.80313, 1.7021),
            new(5, 7, 0.79986, 1.7021)
        );
        var secondStaged = new PublishedChains(
            Plain,
            new PublishedChain(3, 9, 0.3821, 0) { Change = (new(2020, 4, 6), 0.1443, 0.1470) }
        );
        var options = new FitOptions
        {
            Model = FitModel.Chains,
            Chains = 2,
            Variant = Plain,
            Reading = new ReadOptions
            {
                Locations = ["Singapore"],
                From = new(2020, 1, 23),
                To = new(2020, 4, 4),
            },
        };
        ChainResult fit = Fit(options);

        var table = new DocTable("singapore", "Figure", "Paper", "Ours with its parameters");
        table.Row("Two chains, total", "About 1,500", two.FinalSize);
        table.Row("Two chains, end", "26 Apr", $"{two.End:d MMM}");
        table.Row(
            "Two chains, misfit to 4 April",
            "",
            $"{two.Misfit(fit.Data).Short()}; our own fit has {fit.Best.Misfit.Short()}"
        );
        table.Row("Three chains (preprint, Table 1), total", "About 1,900", preprint.FinalSize);
        table.Row("Three chains (journal, Table 1), total", "Does not converge", journal.FinalSize);
        table.Row(
            "Seven chains (Table 2), on 31 May",
            "34,884 were reported",
            seven.ConfirmedOn(new(2020, 5, 31)).Short()
        );
        table.Row(
            "The second two-stage chain (Table 3), on 13 June",
            "40,197 were reported",
            secondStaged.ConfirmedOn(new(2020, 6, 13)).Short()
        );
        return table;
    }

    private static ChainResult Fit(FitOptions options) =>
        (ChainResult)CaseForecasts.Fit(Paths.Jhu, options).Run.Results.Single();
}
