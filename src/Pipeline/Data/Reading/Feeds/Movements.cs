namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>How a table's counts and dates move from each report to the next, over all of its series.</summary>
internal sealed class Movements
{
    private const int ShortestMonth = 28;
    private const int LongestMonth = 31;
    private const int ShortestQuarter = 89;

    public Movements(Strands strands)
    {
        foreach (Strand strand in strands.All)
        {
            Add(strand.Latest);
        }
    }

    public int Steps { get; private set; }

    /// <summary>Steps of a month, or of a quarter or more.</summary>
    public int LongSteps { get; private set; }

    public int Rises { get; private set; }

    public int Falls { get; private set; }

    public int MostFallsInARow { get; private set; }

    /// <summary>The sizes of all rises together.</summary>
    public double Risen { get; private set; }

    /// <summary>The sizes of all falls together.</summary>
    public double Fallen { get; private set; }

    private void Add(Report[] reports)
    {
        int fallsInARow = 0;
        for (int i = 1; i < reports.Length; i++)
        {
            int days = reports[i].Date.DaysAfter(reports[i - 1].Date);
            Steps++;

            LongSteps += days is (>= ShortestMonth and <= LongestMonth) or >= ShortestQuarter ? 1 : 0;

            double change = reports[i].Value - reports[i - 1].Value;
            fallsInARow = change < 0 ? fallsInARow + 1 : 0;
            if (change > 0)
            {
                Rises++;
                Risen += change;
            }
            else if (change < 0)
            {
                Falls++;
                Fallen -= change;
                MostFallsInARow = Math.Max(MostFallsInARow, fallsInARow);
            }
        }
    }
}
