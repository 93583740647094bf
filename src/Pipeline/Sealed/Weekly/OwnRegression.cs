using System.Numerics.Tensors;
using FudanCcdc.Mechanistic.Fitting;
using FudanCcdc.Pipeline.Fits;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>
/// A median regression of the weeks ahead, fitted to one file's own past and to nothing else. On a long file of an
/// unusual disease it knows what the network does not.
/// </summary>
internal sealed class OwnRegression
{
    private const int FewestWeeks = 104;
    private const int MostWeeks = 416;
    private const int MostPlaces = 24;

    /// <summary>A week this many weeks old counts half.</summary>
    private const double HalfLife = 215;

    /// <summary>The penalty on a coefficient's square, in weeks of evidence.</summary>
    private const double Firmness = 0.3;

    /// <summary>
    /// Squares are reweighted towards absolute errors so many times, and no error counts as smaller than this.
    /// </summary>
    private const int Passes = 3;
    private const double LeastError = 0.08;

    private static readonly int[] WeeksBack = [1, 2, 3, 4, 6, 9];
    private static readonly int[] UsualLeads = [1, 2, 4, 7];

    /// <summary>By lead.</summary>
    private readonly double[][] coefficients;

    private OwnRegression(double[][] coefficients) => this.coefficients = coefficients;

    /// <summary>
    /// Null for a short file. It learns from no outcome after a day, so that later weeks can judge it.
    /// </summary>
    public static OwnRegression? Fit(LogHistory[] all, DateOnly lastDay, WindowFitter fitter)
    {
        LogHistory[] places =
        [
            .. all.OrderByDescending(place => Repairs.Total(place.Last(MostWeeks).Counts.Span).Sum)
                .Take(MostPlaces)
                .Select(place => place.Until(lastDay)),
        ];
        int total = TotalLocation.Find(places);
        int span = Math.Min(MostWeeks, places.Max(place => place.Length));
        Row[][] byWeek =
            span < FewestWeeks
                ? []
                : Cores.Map([.. Enumerable.Range(PlaceSignals.Leads, span - PlaceSignals.Leads)], RowsOf);
        int weeks = byWeek.Count(rows => rows.Length > 0);
        return weeks < FewestWeeks / 2 ? null : new OwnRegression(Solve([.. byWeek.SelectMany(rows => rows)], weeks));

        Row[] RowsOf(int back)
        {
            var file = new CrossSection(places, Period.Week.Shift(lastDay, -back), total, fitter);
            return
            [
                .. Enumerable
                    .Range(0, places.Length)
                    .Where(file.IsCurrent)
                    .Select(place => new Row(
                        Inputs(file, place),
                        [
                            .. Enumerable
                                .Range(1, PlaceSignals.Leads)
                                .Select(lead => Change(places[place], file.Places[place], lead)),
                        ],
                        Math.Pow(0.5, back / HalfLife) * WeeklyExamples.Worth(file.Places[place], file.Own(place))
                    ))
                    .Where(row => float.IsFinite(row.Changes[0]) && float.IsFinite(row.Changes[^1])),
            ];
        }
    }

    /// <summary>The median change in the log count at each lead.</summary>
    public double[] Predict(CrossSection file, int place)
    {
        double[] inputs = Array.ConvertAll(Inputs(file, place), value => (double)value);
        return Array.ConvertAll(coefficients, lead => LinearAlgebra.Dot(lead, inputs));
    }

    /// <summary>A week without a report is bridged, unless it is the first or the last ahead.</summary>
    private static float Change(LogHistory whole, LogHistory past, int lead)
    {
        int back = whole.Period.Between(past.EndOf(lead), whole.LastDay);
        return lead is 1 or PlaceSignals.Leads || back < 0
            ? whole.ChangeAfter(past, lead)
            : whole.Log(back) - past.Log(0);
    }

    private static float[] Inputs(CrossSection file, int place)
    {
        LogHistory history = file.Places[place];
        PlaceSignals own = file.Own(place);
        float[] ownCourse = Course(own);

        // A noisy place's own course says less.
        float counting = 1 / MathF.Sqrt((float)(history.Latest + LogHistory.Offset));
        float[] noisy = [own.ToLatest(1), own.ToLatest(2), own.ToLatest(4), own.ToMean];
        float angle = (float)(2 * Math.PI * history.LastDay.DayOfYear / Period.DaysInYear);
        return
        [
            .. ownCourse,
            .. Course(file.Others(place).Signals),
            .. noisy.Select(value => value * counting),
            .. noisy.Select(value => value * own.Roughness),
            counting,
            history.Log(0) / 5,
            MathF.Sin(angle),
            MathF.Cos(angle),
            MathF.Sin(2 * angle),
            MathF.Cos(2 * angle),
            .. Enumerable.Range(-1, 6).Select(lead => WeeklyBlocks.Christmas(history, lead)),
        ];

        static float[] Course(PlaceSignals signals) =>
            [
                .. WeeksBack.Select(signals.ToLatest),
                signals.ToMean,
                signals.ToTrough,
                signals.ToRecentPeak,
                signals.ToUsual,
                signals.UsualGrowth(0) + signals.UsualGrowth(1),
                .. UsualLeads.Select(signals.UsualChange),
            ];
    }

    private static double[][] Solve(Row[] rows, int weeks)
    {
        const int LeadsWeighed = 4;
        float[][] columns = Transposed(row => row.Inputs);
        float[][] targets = Transposed(row => row.Changes);
        float[] weights = Array.ConvertAll(rows, row => (float)row.Weight);
        double[][] solution = [];
        for (int pass = 0; pass < Passes; pass++)
        {
            float[][] weighted = Array.ConvertAll(columns, column =>
            {
                var product = new float[rows.Length];
                TensorPrimitives.Multiply(column, weights, product);
                return product;
            });
            double penalty = Firmness * TensorPrimitives.Sum(weights) / weeks;
            double[] squares =
            [
                .. weighted.SelectMany(one => columns.Select(other => (double)TensorPrimitives.Dot(one, other))),
            ];
            var ridge = new Ridge(squares, [.. Enumerable.Repeat(penalty, columns.Length)]);
            solution = Array.ConvertAll(targets, target =>
                ridge.Solve(Array.ConvertAll(weighted, column => (double)TensorPrimitives.Dot(column, target)))
            );
            float[][] errors = [.. targets.Zip(solution, Errors).Take(LeadsWeighed)];
            weights =
            [
                .. rows.Select(
                    (row, index) =>
                        (float)(row.Weight / Math.Max(LeastError, errors.Average(lead => Math.Abs(lead[index]))))
                ),
            ];
        }

        return solution;

        float[][] Transposed(Func<Row, float[]> cells) =>
            [
                .. Enumerable
                    .Range(0, cells(rows[0]).Length)
                    .Select(column => Array.ConvertAll(rows, row => cells(row)[column])),
            ];

        float[] Errors(float[] target, double[] fitted)
        {
            float[] errors = [.. target];
            foreach ((float[] column, double coefficient) in columns.Zip(fitted))
            {
                TensorPrimitives.MultiplyAdd(column, (float)-coefficient, errors, errors);
            }

            return errors;
        }
    }

    private sealed record Row(float[] Inputs, float[] Changes, double Weight);
}
