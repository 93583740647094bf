using FudanCcdc.Benchmarks.Season;
using FudanCcdc.Benchmarks.Weekly;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Models;
using FudanCcdc.Pipeline.Support;
using FudanCcdc.Pipeline.Tables;
using static FudanCcdc.Benchmarks.Cells;

namespace FudanCcdc.Benchmarks;

/// <summary>The default model against each hub's ensemble and its best team: the README and docs/evaluation.md.</summary>
internal static class Headline
{
    private static readonly string[] EuropeanTeams = ["ILM-EKF", "MUNI-ARIMA", "USC-SIkJalpha", "epiforecasts-EpiNow2"];

    public static IEnumerable<DocTable> Run()
    {
        Contest[] seasons = Array.ConvertAll(HubSeason.All, Weekly);
        Contest[] all = [.. seasons, European()];
        return [Results(all), Teams(all), Phases(seasons), Parts(all)];
    }

    private static Contest Weekly(HubSeason season)
    {
        string team = season.Disease == "flu" ? "UMass-flusion" : "Google_SAI-Ensemble";
        return new Contest(
            $"US {season.Name.Replace("Flu", "flu", StringComparison.Ordinal)}",
            model => season.Score(model),
            season.Ensemble,
            [(team, season.Team(team))]
        )
        {
            WithSignal = season.Score(Forecasts.Pretrained, season.Signal),
        };
    }

    private static Contest European()
    {
        var hub = new HubData();
        return new Contest(
            "European COVID-19 cases, 2021-22",
            model => ScoredForecast.All(hub.Backtest.Run(model, RunLog.Silent).Forecasts, hub.Truth),
            ScoredForecast.All(hub.Ensemble.Forecasts, hub.Truth),
            Array.ConvertAll(EuropeanTeams, team => (team, Sent(team)))
        );

        ScoredForecast[] Sent(string team) =>
            ScoredForecast.All(ForecastTable.Read(Paths.Shared($"data/eurohub/{team}.csv.gz")), hub.Truth);
    }

    private static DocTable Results(Contest[] contests)
    {
        var table = new DocTable(
            "readme",
            "Hub",
            "Log WIS / ensemble",
            "With a signal",
            "WIS / ensemble",
            "Log WIS / a team",
            "WIS / a team",
            "50 % and 95 % cover"
        );
        foreach (Contest contest in contests)
        {
            ScoreRow overEnsemble = Over(contest.Ours, contest.Ensemble);
            table.Row(
                contest.Name,
                Marked(overEnsemble.RelativeLogWis) + Bounds(overEnsemble.RelativeLogWis),
                contest.WithSignal is null ? "" : Marked(Over(contest.WithSignal, contest.Ensemble).RelativeLogWis),
                Marked(overEnsemble.RelativeWis),
                Marked(contest.OverBestTeam(contest.Ours, row => row.RelativeLogWis)),
                Marked(contest.OverBestTeam(contest.Ours, row => row.RelativeWis)),
                Cover(overEnsemble, decimals: 0)
            );
        }

        return table;

        static string Marked(ScoreRatio ratio) =>
            ratio.Value > 1 ? $"**{ratio.Value.Fixed(2)}**" : ratio.Value.Fixed(2);
    }

    /// <summary>The default beside its two halves, and without the nowcast.</summary>
    private static DocTable Parts(Contest[] contests)
    {
        var table = new DocTable("parts", ["Log WIS / ensemble", .. contests.Select(contest => contest.Name)]);
        Add("`pretrained`", contest => contest.Ours);
        Add("With the signal", contest => contest.WithSignal);
        AddModel("Without the nowcast", Forecasts.Pretrained with { StartsFromNowcast = false });
        AddModel("The network alone", new ReadyModel("network", (date, _) => BuiltInModels.Before(date)));
        AddModel(
            "Its partner alone",
            new ReadyModel("partner", (date, period) => BuiltInModels.PartnerBefore(date, period)!)
        );
        AddModel("`flat`", ModelCatalogue.Flat);
        return table;

        void AddModel(string name, ReadyModel model) => Add(name, contest => contest.Score(model));

        void Add(string name, Func<Contest, ScoredForecast[]?> scoresOf) =>
            table.Row([
                name,
                .. contests.Select(contest =>
                    scoresOf(contest) is ScoredForecast[] scores
                        ? Over(scores, contest.Ensemble).RelativeLogWis.Value.Fixed(3)
                        : ""
                ),
            ]);
    }

    private static DocTable Teams(Contest[] contests)
    {
        var table = new DocTable(
            "teams",
            "Hub",
            "Team",
            "Forecasts",
            "Its log WIS / ensemble",
            "Its WIS / ensemble",
            "Our log WIS / its",
            "Our WIS / its"
        );
        foreach (Contest contest in contests)
        {
            foreach ((string name, ScoredForecast[] team) in contest.Teams)
            {
                ScoreRow theirs = Over(team, contest.Ensemble);
                ScoreRow ours = Over(contest.Ours, team);
                table.Row(
                    contest.Name,
                    name,
                    $"{ours.Units.Length:N0}",
                    theirs.RelativeLogWis.Value.Fixed(3),
                    theirs.RelativeWis.Value.Fixed(3),
                    Interval(ours.RelativeLogWis),
                    Interval(ours.RelativeWis)
                );
            }
        }

        return table;
    }

    private static DocTable Phases(Contest[] seasons)
    {
        var table = new DocTable(
            "phases",
            "Hub",
            "Made",
            "Forecasts",
            "Log WIS / ensemble",
            "WIS / ensemble",
            "Log WIS / the team",
            "50 % and 95 % cover"
        );
        foreach ((Contest contest, HubSeason season) in seasons.Zip(HubSeason.All))
        {
            Dictionary<string, DateOnly> peaks = contest
                .Ours.Select(forecast => forecast.Unit.Location)
                .Distinct()
                .ToDictionary(location => location, season.PeakOf);
            var phases = contest.Ours.GroupBy(forecast => forecast.Unit.ReferenceDate < peaks[forecast.Unit.Location]);
            foreach (IGrouping<bool, ScoredForecast> phase in phases.OrderByDescending(phase => phase.Key))
            {
                ScoreRow row = Over([.. phase], contest.Ensemble);
                table.Row(
                    contest.Name,
                    phase.Key ? "Before the peak" : "After it",
                    $"{row.Units.Length:N0}",
                    Interval(row.RelativeLogWis),
                    row.RelativeWis.Value.Fixed(3),
                    contest.OverBestTeam([.. phase], scores => scores.RelativeLogWis).Value.Fixed(3),
                    Cover(row)
                );
            }
        }

        return table;
    }

    private sealed record Contest(
        string Name,
        Func<ReadyModel, ScoredForecast[]> Score,
        ScoredForecast[] Ensemble,
        (string Name, ScoredForecast[] Scores)[] Teams
    )
    {
        public ScoredForecast[] Ours { get; } = Score(Forecasts.Pretrained);

        public ScoredForecast[]? WithSignal { get; init; }

        /// <summary>The best team is the one with the lowest such score over the ensemble's, on the forecasts it made.</summary>
        public ScoreRatio OverBestTeam(ScoredForecast[] forecasts, Func<ScoreRow, ScoreRatio> score)
        {
            ScoredForecast[] best = Teams.MinBy(team => score(Over(team.Scores, Ensemble)).Value).Scores;
            return score(Over(forecasts, best));
        }
    }
}
