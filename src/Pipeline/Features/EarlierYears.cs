namespace FudanCcdc.Pipeline.Features;

/// <summary>
/// What a place did at this point of earlier years. It reads no calendar, so it serves either hemisphere and the
/// tropics. With no earlier year every change is zero.
/// </summary>
internal readonly struct EarlierYears
{
    /// <summary>The periods after this point that it covers, unless told otherwise.</summary>
    public const int UsualLeads = 8;

    private const int MostYears = 8;

    /// <summary>A year counts this share of the next.</summary>
    private const float YearlyDiscount = 0.85f;

    /// <summary>The periods before this point that are averaged.</summary>
    private const int Before = 48;

    /// <summary>The mean log count of each of those, of this one and of those ahead.</summary>
    private readonly float[] usual;

    private readonly LogHistory history;

    public EarlierYears(LogHistory history, int leads = UsualLeads)
    {
        usual = new float[Before + 1 + leads];
        this.history = history;
        float weights = 0;
        for (int year = 1; year <= MostYears; year++)
        {
            int back = (int)Math.Round(year * history.Period.PerYear);
            if (history.IsKnown(back) || (history.Period.IsWeek && history.IsKnown(back - 1)))
            {
                float weight = MathF.Pow(YearlyDiscount, year);
                for (int offset = -Before; offset <= leads; offset++)
                {
                    usual[Before + offset] += weight * Smoothed(back - offset);
                }

                weights += weight;
                Count++;
            }
        }

        if (Count > 0)
        {
            System.Numerics.Tensors.TensorPrimitives.Divide(usual, weights, usual);
        }
    }

    /// <summary>The earlier years in which this period is known.</summary>
    public int Count { get; }

    /// <summary>Their mean log count at this point.</summary>
    public float Level() => usual[Before];

    /// <summary>Their mean change in the log between two periods, counted from this point.</summary>
    public float Change(int from, int to) => usual[Before + to] - usual[Before + from];

    /// <summary>The uncentred correlation of the last year's four-week changes with those of earlier years.</summary>
    public float Skill()
    {
        const int Span = 4;
        const float Noise = 0.1f;
        (float both, float actualSquares, float usualSquares) = (0, Noise, Noise);
        for (int back = 0; back + Span <= Before; back += Span / 2)
        {
            float actual = history.Log(back) - history.Log(back + Span);
            float expected = Change(-back - Span, -back);
            both += actual * expected;
            actualSquares += actual * actual;
            usualSquares += expected * expected;
        }

        return both / MathF.Sqrt(actualSquares * usualSquares);
    }

    /// <summary>Weeks are noisy and fall a little differently each year. Months need no smoothing.</summary>
    private float Smoothed(int back) =>
        history.Period.IsMonth
            ? history.Log(back)
            : (history.Log(Math.Max(0, back - 1)) + (2 * history.Log(back)) + history.Log(back + 1)) / 4;
}
