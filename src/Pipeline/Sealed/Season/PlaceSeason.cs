using FudanCcdc.Pipeline.Features;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>
/// One place's course against its usual year, and two plain forecasts of it. All are on the log scale.
/// </summary>
internal sealed class PlaceSeason
{
    /// <summary>
    /// Today's distance from the usual level fades over this share of a year, towards a share of the last year's.
    /// </summary>
    private const float AnomalyYears = 0.3f;
    private const float YearlyAnomalyKept = 0.3f;

    /// <summary>Sizes of past changes are read from so many years, and start from one change of this size.</summary>
    private const int YearsOfChanges = 4;
    private const float UsualChange = 0.3f;

    /// <param name="history">Its weeks or months.</param>
    /// <param name="reverting">Its run by the regression that reverts to the mean, from lead 0.</param>
    public PlaceSeason(LogHistory history, float[] reverting)
    {
        History = history;
        Usual = new UsualYear(history);
        Reverting = reverting;
        YearsMean = history.MeanLog(0, Year);
        UsualMean = Enumerable.Range(1, Year).Average(lead => Usual[lead].Mean);
        float lasting = YearlyAnomalyKept * Anomaly(0, Year);
        UsualLevel = new float[Year + 1];
        Baseline = new float[Year + 1];
        for (int lead = 0; lead <= Year; lead++)
        {
            float anomaly = float.Lerp(lasting, Level - Usual[0].Mean, MathF.Exp(-lead / (AnomalyYears * Year)));
            UsualLevel[lead] = Usual[lead].Mean + anomaly;
            Baseline[lead] = (UsualLevel[lead] + reverting[lead]) / 2;
        }

        Course = Array.ConvertAll(SeasonColumns.Course, column => column.Formula(this));
        Ahead = new float[(Year + 1) * SeasonColumns.Ahead.Length];
        for (int index = 0; index < Ahead.Length; index++)
        {
            (int lead, int column) = Math.DivRem(index, SeasonColumns.Ahead.Length);
            Ahead[index] = SeasonColumns.Ahead[column].Formula((this, lead));
        }
    }

    public LogHistory History { get; }

    public UsualYear Usual { get; }

    /// <summary>By lead, the usual year plus what is left of today's distance from it.</summary>
    public float[] UsualLevel { get; }

    public float[] Reverting { get; }

    /// <summary>By lead, the mean of the two forecasts. The season network forecasts its error.</summary>
    public float[] Baseline { get; }

    /// <summary>The values of <see cref="SeasonColumns.Course"/>.</summary>
    public float[] Course { get; }

    /// <summary>The values of <see cref="SeasonColumns.Ahead"/>, lead after lead from 0.</summary>
    public float[] Ahead { get; }

    /// <summary>The periods of a year, and of about a month.</summary>
    public int Year => Usual.Periods;

    public int Month => Year / Period.MonthsInYear;

    /// <summary>The latest level, with less noise than the last week has.</summary>
    public float Level => Usual.Smoothed(0);

    /// <summary>The mean log of the last year, and of the usual one.</summary>
    public float YearsMean { get; }

    public float UsualMean { get; }

    /// <summary>The mean log from so many months back to so many.</summary>
    public float Months(int from, int to) => History.MeanLog(from * Month, to * Month);

    /// <summary>The mean distance from the usual level, from so many periods back to so many.</summary>
    public float Anomaly(int from, int to) =>
        Compared(from, to).Select(back => History.Log(back) - Usual[-back].Mean).DefaultIfEmpty().Average();

    /// <summary>How far that distance has strayed from its mean in the last year.</summary>
    public float AnomalySpread()
    {
        float mean = Anomaly(0, Year);
        return Compared(0, Year)
            .Select(back => Math.Abs(Usual.Smoothed(back) - Usual[-back].Mean - mean))
            .DefaultIfEmpty()
            .Average();
    }

    /// <summary>The uncentred correlation of the last year's two-month changes with the usual ones.</summary>
    public float Skill()
    {
        const float Noise = 0.1f;
        int span = 2 * Month;
        (float both, float actualSquares, float usualSquares) = (0, Noise, Noise);
        foreach (int back in Compared(0, Year - span).Where(back => IsCompared(back + span)))
        {
            float actual = Usual.Smoothed(back) - Usual.Smoothed(back + span);
            float expected = Usual[-back].Mean - Usual[-back - span].Mean;
            both += actual * expected;
            actualSquares += actual * actual;
            usualSquares += expected * expected;
        }

        return both / MathF.Sqrt(actualSquares * usualSquares);
    }

    /// <summary>
    /// The log of the mean size of a change over some periods, or of its difference from a year before.
    /// </summary>
    public float ChangeSize(int periods, bool yearOnYear = false, int years = YearsOfChanges)
    {
        float sum = UsualChange;
        int count = 1;
        for (int back = 0; back < years * Year; back++)
        {
            float change = Change(back) - (yearOnYear ? Change(back + Year) : 0);
            sum += float.IsNaN(change) ? 0 : Math.Abs(change);
            count += float.IsNaN(change) ? 0 : 1;
        }

        return MathF.Log(0.1f + (sum / count)) + 0.5f;

        float Change(int back) => Usual.Smoothed(back) - Usual.Smoothed(back + periods);
    }

    /// <summary>The log of the last five months' cases over their usual number.</summary>
    public float SeasonSoFar()
    {
        int[] backs = [.. Compared(0, 5 * Month)];
        return Targets.LogRatio(
            backs.Sum(back => Math.Exp(History.Log(back))),
            backs.Sum(back => Math.Exp(Usual[-back].Mean))
        );
    }

    private bool IsCompared(int back) => Usual[-back].Years > 0 && float.IsFinite(Usual.Smoothed(back));

    private IEnumerable<int> Compared(int from, int to) => Enumerable.Range(from, to - from).Where(IsCompared);
}
