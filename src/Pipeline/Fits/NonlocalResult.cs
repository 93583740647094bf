using System.Text.Json.Nodes;
using FudanCcdc.Mechanistic.Nonlocal;
using FudanCcdc.Pipeline.Reports;

namespace FudanCcdc.Pipeline.Fits;

/// <summary>A nonlocal fit of one location.</summary>
internal sealed class NonlocalResult : IFitResult
{
    /// <summary>A rate counts as determined where the data removed this much of its prior variance.</summary>
    public const double DeterminedShare = 0.5;

    private readonly NonlocalFitOptions options;
    private readonly NonlocalStart start;
    private readonly NonlocalRates[] rates;
    private readonly NonlocalRates[] determination;
    private readonly NonlocalDay[] days;

    public NonlocalResult(FitData data, NonlocalFitOptions options)
    {
        var fitter = new NonlocalFitter(data.Length, options);
        fitter.Fit(data.Counts);
        (Data, this.options, rates, determination) = (data, options, fitter.Rates.ToArray(), fitter.Determination());
        start = fitter.Start with { Confirmed = data.CasesBefore };
        days = NonlocalModel.Simulate(start, rates, options.Incubation);
        Fitted = data.Accumulate(days.Select(day => day.NewConfirmed));
    }

    public static (string Name, string Symbol, Func<NonlocalRates, double> Of)[] Parameters { get; } =
    [
        ("beta", "β", rate => rate.InfectionRate), ("gamma", "γ", rate => rate.SymptomaticConfirmation),
        ("delta", "δ", rate => rate.QuarantineConfirmation), ("ell", "ℓ", rate => rate.IsolationRate),
    ];

    public FitData Data { get; }

    public double[] Fitted { get; }

    public IReadOnlyList<Column> Columns => [.. Parameters.Select(parameter => new Column(parameter.Name, [.. rates.Select(parameter.Of)])), .. States(days)];

    public string Summary => $"Nonlocal model, {Data.Start.Iso()} to {Data.End.Iso()}: ℓ² misfit {Data.Misfit(Fitted).Short()}. Share of prior variance that the data removed: "
        + string.Join(", ", Parameters.Select(parameter => $"{parameter.Symbol} {determination.Average(parameter.Of).Percent()}"))
        + $". A rate under {DeterminedShare.Percent()} mostly repeats its prior.";

    public static Column[] States(NonlocalDay[] days) =>
    [
        new("I", [.. days.Select(day => day.Infected)]), new("S", [.. days.Select(day => day.Symptomatic)]), new("C", [.. days.Select(day => day.Confirmed)]),
        new("Q", [.. days.Select(day => day.Quarantined)]), new("H", [.. days.Select(day => day.Hidden)]),
    ];

    public JsonObject ToJson()
    {
        var json = new JsonObject
        {
            ["model"] = "nonlocal",
            ["start"] = Data.Start.Iso(),
            ["until"] = Data.End.Iso(),
            ["objective"] = options.Objective == NonlocalObjective.Counts ? "counts" : "l2",
            ["misfit"] = Data.Misfit(Fitted),
            ["initial"] = new JsonObject
            {
                ["hidden"] = start.Hidden,
                ["quarantined"] = start.Quarantined,
                ["confirmed"] = start.Confirmed,
                ["earlier_infections"] = start.EarlierInfections.ToJson(),
            },
            ["incubation"] = options.Incubation.Weights.ToJson(),
        };
        var determined = new JsonObject();
        foreach ((string name, _, Func<NonlocalRates, double> of) in Parameters)
        {
            json[name] = rates.Select(of).ToJson();
            determined[name] = determination.Select(share => Math.Round(of(share), 3)).ToJson();
        }

        json["determined"] = determined;
        return json;
    }

    public void AddTo(Page page) => page.Text(Summary).Charts(
        FitCharts.Daily(Data, days.Select(day => day.NewConfirmed)),
        FitCharts.Error(Data, Fitted),
        new Chart("Infection and isolation rates", "β per day; ℓ per new infection")
            .Add(Mark.Line, "β, infection", Palette.Blue, Data.Start, rates.Select(rate => rate.InfectionRate))
            .Add(Mark.Dashes, "ℓ, isolation (above 1, hidden cases fall)", Palette.Vermilion, Data.Start, rates.Select(rate => rate.IsolationRate)),
        new Chart("Confirmation rates", "Share confirmed a day")
            .Add(Mark.Line, "γ, symptomatic", Palette.Blue, Data.Start, rates.Select(rate => rate.SymptomaticConfirmation))
            .Add(Mark.Dashes, "δ, in quarantine", Palette.Vermilion, Data.Start, rates.Select(rate => rate.QuarantineConfirmation)));
}
