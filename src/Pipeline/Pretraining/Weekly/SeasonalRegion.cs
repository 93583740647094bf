namespace FudanCcdc.Pipeline.Pretraining;

/// <summary>
/// Places with recurring epidemics. Each strain is a chain that follows the nonlocal model's ΔI = βH, with hidden
/// cases removed once a generation. β is the product of a season, drifting behaviour and the susceptible share.
/// Immunity wanes, new variants escape it, and places import cases from each other as in the external-source model.
/// </summary>
internal sealed class SeasonalRegion
{
    private static readonly WholePrior Strains = new(1, 4);
    private static readonly Prior GenerationDays = Prior.LogUniform(2.5, 16);

    /// <summary>
    /// R₀ − 1 for a generation of three days. Slower diseases need more, to make waves within a year.
    /// </summary>
    private static readonly Prior ExcessReproduction = Prior.LogUniform(0.2, 0.9);

    /// <summary>The season's effect on growth a week, and the share of diseases with none.</summary>
    private static readonly Prior SeasonalGrowth = Prior.LogUniform(0.05, 0.4);
    private const double NoSeasonShare = 0.15;
    private static readonly Prior PlaceDelayDays = Prior.LogUniform(3, 25);

    /// <summary>
    /// SD of behaviour's effect on growth a week, in all places and in one, and the days that it lasts.
    /// </summary>
    private static readonly Prior SharedBehaviour = Prior.LogUniform(0.03, 0.15);
    private static readonly Prior LocalBehaviour = Prior.LogUniform(0.03, 0.13);
    private static readonly Prior BehaviourDays = Prior.LogUniform(10, 60);

    private static readonly Prior ImmunityYears = Prior.LogUniform(0.5, 5);
    private static readonly Prior VariantsAYear = Prior.LogUniform(0.2, 2);

    /// <summary>The share of the immune whom a variant can infect, over the weeks in which it takes over.</summary>
    private static readonly Prior Escape = Prior.Uniform(0.05, 0.4);
    private const int TakeoverDays = 42;

    /// <summary>The share of infections that come from other places, and the daily chance of one from abroad.</summary>
    private static readonly Prior Travel = Prior.LogUniform(0.002, 0.06);
    private static readonly Prior Importation = Prior.LogUniform(3e-7, 3e-5);

    /// <summary>SD of the log of how severe, and so how visible, a strain is from year to year.</summary>
    private static readonly Prior Severity = Prior.Uniform(0.1, 0.5);

    private const int WarmUpDays = 2 * 364;

    private readonly Random random;
    private readonly int places;
    private readonly int days;
    private readonly double generation;

    /// <summary>The factor on β of each place on each day, before immunity.</summary>
    private readonly double[][] contact;

    private SeasonalRegion(Random random, int places, int weeks)
    {
        this.random = random;
        this.places = places;
        days = WarmUpDays + (7 * weeks);
        generation = GenerationDays.Draw(random);
        contact = DrawContact();
    }

    public static double[][] Draw(Random random, int places, int weeks)
    {
        var region = new SeasonalRegion(random, places, weeks);
        double[][] curves = [.. Enumerable.Range(0, places).Select(_ => new double[weeks])];
        for (int strain = Strains.Draw(random); strain > 0; strain--)
        {
            region.AddStrain(curves);
        }

        return curves;
    }

    private double[][] DrawContact()
    {
        double season = random.Chance(NoSeasonShare) ? 0 : SeasonalGrowth.Draw(random);
        double peakDay = 365.25 * random.NextDouble();
        double placeDelay = PlaceDelayDays.Draw(random);
        double localBehaviour = LocalBehaviour.Draw(random);
        double behaviourDays = BehaviourDays.Draw(random);
        double holidayBrake = HolidayBreak.Brake.Draw(random);
        double[] shared = random.Drift(days, SharedBehaviour.Draw(random), behaviourDays);
        for (int day = 0; day < days; day++)
        {
            DateOnly date = WeeklyReports.LastDay.AddDays(day + 1 - days);
            shared[day] -= HolidayBreak.Holds(date) ? holidayBrake : 0;
        }

        return [.. Enumerable.Range(0, places).Select(_ => Place())];

        double[] Place()
        {
            double ownPeak = peakDay + random.Gaussian(placeDelay);
            double[] local = random.Drift(days, localBehaviour, behaviourDays);
            for (int day = 0; day < days; day++)
            {
                double weeklyGrowth =
                    (season * Math.Cos(2 * Math.PI * (day - ownPeak) / 365.25)) + shared[day] + local[day];
                local[day] = Math.Exp(weeklyGrowth * generation / 7);
            }

            return local;
        }
    }

    private void AddStrain(double[][] curves)
    {
        double reproduction = 1 + (ExcessReproduction.Draw(random) * Math.Pow(generation / 3, 0.7));
        double waning = 1 / (365 * ImmunityYears.Draw(random));
        double travel = Travel.Draw(random);
        double importation = Importation.Draw(random);
        double[] escape = DrawEscape();
        double[] visibility = Array.ConvertAll(random.Drift(days / 364 + 2, Severity.Draw(random), 1), Math.Exp);
        double[] susceptible = [.. Enumerable.Repeat(1 / reproduction, places)];
        double[] hidden = [.. Enumerable.Repeat(importation, places)];
        double[] incubating = new double[places];
        for (int day = 0; day < days; day++)
        {
            double everywhere = hidden.Average();
            double seen = double.Lerp(visibility[day / 364], visibility[(day / 364) + 1], day % 364 / 364.0);
            for (int place = 0; place < places; place++)
            {
                double beta = reproduction / generation * contact[place][day] * susceptible[place];
                double exposure = double.Lerp(hidden[place], everywhere, travel) + importation;
                double infected = Math.Min(beta * exposure, susceptible[place] / 2);
                double confirmed = incubating[place] / generation;
                hidden[place] += infected - (hidden[place] / generation);
                incubating[place] += infected - confirmed;
                susceptible[place] += ((waning + escape[day]) * (1 - susceptible[place])) - infected;
                if (day >= WarmUpDays)
                {
                    curves[place][(day - WarmUpDays) / 7] += seen * confirmed;
                }
            }
        }
    }

    /// <summary>The share of the immune who become susceptible each day as variants take over.</summary>
    private double[] DrawEscape()
    {
        var escape = new double[days + TakeoverDays];
        double chance = VariantsAYear.Draw(random) / 365;
        for (int day = 0; day < days; day++)
        {
            if (random.Chance(chance))
            {
                escape.AsSpan(day, TakeoverDays).Fill(Escape.Draw(random) / TakeoverDays);
            }
        }

        return escape;
    }
}
