namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>Makes the forecasts of a hierarchy agree, target by target.</summary>
internal abstract class Reconciliation(Summation sums)
{
    public Summation Sums => sums;

    /// <summary>A user's hierarchy moves every level. A lone total, which nobody declared, moves no other row.</summary>
    public static Reconciliation Of(Hierarchy hierarchy, PlaceOutlook[] own)
    {
        var sums = new Summation(hierarchy, own);
        return hierarchy.LoneTotal is null ? new JointDraws(sums) : new KeptParts(sums);
    }

    /// <summary>Every series of the hierarchy, with its reconciled quantiles.</summary>
    public PlaceOutlook[] Outlooks()
    {
        PlaceOutlook[] made = [.. sums.Own];
        if (sums.Margins.Length > 0)
        {
            DateOnly first = sums.FirstEnd;
            DateOnly oldest = sums.Places.Min(place => made[place].History.LastDay);
            int perStep = made[sums.Cells[0]].Period.InWeekOrMonth;
            var ahead = Reconciled(place => AheadOf(place, first), perStep);
            var sevenDays = Reconciled(place => new(place.SevenDays, First: 0, _ => place.SevenDays[0]), perStep: 1);
            var weeks = Reconciled(
                place => new(place.NextWeeks, WeeksAfter(oldest, place), _ => place.NextWeeks[0]),
                perStep: 1
            );
            foreach (int place in Moved)
            {
                made[place] = made[place].With(ahead[place], sevenDays[place], weeks[place]);
            }
        }

        foreach ((int place, string flag) in sums.Flags())
        {
            made[place] = made[place] with { Flags = [.. made[place].Flags, flag] };
        }

        return made;
    }

    /// <summary>The places whose forecasts it changes.</summary>
    protected abstract int[] Moved { get; }

    /// <summary>A period that it has reported, and a later series has not, is its nowcast.</summary>
    protected static TargetList AheadOf(PlaceOutlook place, DateOnly first) =>
        new(place.Ahead, -place.IndexOf(first), index => place.CountsOf(place.EndOf(index)) ?? place.Ahead[0]);

    /// <summary>One target's quantiles, for each of <see cref="Moved"/>.</summary>
    /// <param name="periodsAhead">In weeks or months, from 1.</param>
    /// <param name="sparsity">For targets of its length.</param>
    /// <param name="quantilesOf">A series' own, by its place.</param>
    protected abstract double[][] Agreed(int periodsAhead, Sparsity sparsity, Func<int, double[]> quantilesOf);

    private static int WeeksAfter(DateOnly day, PlaceOutlook place) =>
        place.History.LastDay.DaysAfter(day) / Period.DaysInWeek;

    /// <summary>Reconciles one list of targets, such as the weeks ahead.</summary>
    /// <param name="listOf">A series' own.</param>
    /// <param name="perStep">How many targets make a week or a month.</param>
    private Dictionary<int, double[][]> Reconciled(Func<PlaceOutlook, TargetList> listOf, int perStep)
    {
        Dictionary<int, TargetList> given = sums.Places.ToDictionary(place => place, place => listOf(sums.Own[place]));
        Dictionary<int, double[][]> made = Moved.ToDictionary(place => place, place => given[place].Targets.ToArray());
        if (given.Values.Any(list => list.Targets.Length == 0))
        {
            return made;
        }

        int steps = Moved.Max(place => given[place].First + given[place].Targets.Length);
        for (int step = Moved.Min(place => given[place].First); step < steps; step++)
        {
            double[][] agreed = Agreed(1 + (step / perStep), new Sparsity(perStep), place => given[place].At(step));
            foreach ((int place, double[] quantiles) in Moved.Zip(agreed))
            {
                int index = step - given[place].First;
                if (index >= 0 && index < made[place].Length)
                {
                    made[place][index] = quantiles;
                }
            }
        }

        return made;
    }

    /// <summary>One series' quantiles of some targets, on the steps that all series share.</summary>
    /// <param name="Targets">The last holds for later steps.</param>
    /// <param name="First">The step of the first.</param>
    /// <param name="Before">Those of an earlier one, by its negative index.</param>
    protected sealed record TargetList(double[][] Targets, int First, Func<int, double[]> Before)
    {
        public double[] At(int step) =>
            step < First ? Before(step - First) : Targets[Math.Min(step - First, Targets.Length - 1)];
    }
}
