using FudanCcdc.Learning.Training;
using FudanCcdc.Mechanistic.Nonlocal;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Models;

/// <summary>The one place that turns a model's name into a model.</summary>
internal sealed record ModelCatalogue(RunLog Log)
{
    public const string Pretrained = "pretrained";

    public const string Hybrid = "hybrid";

    public const string Counts = "counts";

    public const string Control = "control";

    public static ReadyModel Flat { get; } =
        new("flat", (_, period) =>
            period == PeriodKind.Day ? new Relay(DailyProjection.Flat, new FlatProjection()) : new FlatProjection()
        )
        {
            StartsFromNowcast = false,
        };

    public static ReadyModel Seasonal { get; } =
        new("seasonal", PeriodProjection.Seasonal) { StartsFromNowcast = false };

    public NonlocalFitOptions Nonlocal { get; init; } = new();

    /// <summary>If set, <c>hybrid</c> and <c>counts</c> follow the paper's recipe, this far ahead.</summary>
    public Horizon? PaperRecipe { get; init; }

    /// <summary>Networks in each ensemble, if not the recipe's own number.</summary>
    public int? Members { get; init; }

    /// <summary>The period of the counts to forecast, which some models cannot.</summary>
    public Period Period { get; init; } = Period.Day;

    /// <summary>Whether <c>pretrained</c> is the newest built-in model, whatever the date.</summary>
    public bool AllowLookAhead { get; init; }

    public IModel Find(string name)
    {
        IModel model = Named(name);
        if (model.Learns)
        {
            TorchRuntime.RefuseIfLeftOut(
                "Or name only models that need no training: pretrained, seasonal, flat or a model file."
            );
        }

        return model;
    }

    /// <summary>A model file, or the newest built-in model.</summary>
    public Network Open(string nameOrPath)
    {
        Network network =
            nameOrPath == Pretrained ? BuiltInModels.Before(DateOnly.MaxValue) : ModelFile.Open(nameOrPath);
        return Period.IsMonth && !network.ReachesYear ? throw NotForMonths(nameOrPath) : network;
    }

    /// <summary>
    /// A network of an earlier format gets its signals, and any far weeks that it lacks, from the built-in one.
    /// </summary>
    public static ReadyModel Ready(string name, Network network)
    {
        return new ReadyModel(name, (date, _) => network is LstmForecaster ? network : Completed(date))
        {
            StartsFromNowcast = !network.IsBaseline,
            ReadsCalendar = network is LstmForecaster { ReadsCalendar: true },
        };

        IForecaster Completed(DateOnly date) =>
            network.IsBaseline ? new Relay(network, PeriodProjection.Seasonal)
            : network.ReachesYear ? WithSignals(network, date)
            : WithSignals(new Relay(network, BuiltInModels.Before(date)), date);
    }

    public LstmRecipe Recipe(string name)
    {
        LstmRecipe recipe = Array.Find([LstmRecipe.Hybrid, LstmRecipe.Control, LstmRecipe.Counts], known =>
            known.Name == name
        ) ?? throw new InputException($"there is no network called '{name}'. Use hybrid, control or counts.");
        return recipe with
        {
            Constants = recipe.Constants with { Incubation = Nonlocal.Incubation.Weights },
            Members = Members ?? recipe.Members,
        };
    }

    private static Signalled WithSignals(IForecaster forecaster, DateOnly date) =>
        new(forecaster, () => BuiltInModels.Before(date));

    /// <summary>A fit that is run on, and is followed by a seasonal β with immunity.</summary>
    private static ReadyModel Mechanism(string name, IForecaster daily, IForecaster weekly) =>
        new(name, (date, period) =>
            WithSignals(new Relay(period == PeriodKind.Day ? daily : weekly, PeriodProjection.Immunity), date)
        );

    private static InputException NotForMonths(string model) =>
        new(
            $"{model} does not forecast monthly counts. "
                + "Use pretrained, hybrid, control, counts, seasonal or flat, or train a model on them."
        );

    private IModel Named(string name) =>
        name switch
        {
            "flat" => Flat,
            "seasonal" => Seasonal,
            "nonlocal" or "chains" when Period.IsMonth => throw NotForMonths(name),
            Hybrid or Counts when Period.IsMonth && PaperRecipe is not null => throw NotForMonths("the paper's recipe"),
            Hybrid or Counts when PaperRecipe is not null => new PaperRecipeModel(
                name,
                name == Hybrid ? Nonlocal : null,
                PaperRecipe.Count * PaperRecipe.Period.UsualDays
            ),
            Hybrid or Control or Counts => new LstmModel(Recipe(name), Log),
            Pretrained => new ReadyModel(name, (date, period) =>
                BuiltInModels.For(AllowLookAhead ? DateOnly.MaxValue : date, period)
            )
            {
                ReadsCalendar = true,
            },
            "nonlocal" => Mechanism(name, DailyProjection.Nonlocal(Nonlocal), PeriodProjection.Nonlocal(Nonlocal)),
            "chains" => Mechanism(name, DailyProjection.Chains, PeriodProjection.Chains()),
            _ when File.Exists(name) || name.AsSpan().ContainsAny("./\\") => Ready(
                Path.GetFileNameWithoutExtension(name),
                Open(name)
            ),
            _ => throw new InputException(
                $"there is no model called '{name}'. Use pretrained, hybrid, control, counts, nonlocal, chains, "
                    + "seasonal, flat or the path of a model file."
            ),
        };
}
