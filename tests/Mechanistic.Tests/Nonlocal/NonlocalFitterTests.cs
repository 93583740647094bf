using FudanCcdc.Mechanistic.Kernels;
using FudanCcdc.Mechanistic.Nonlocal;

namespace FudanCcdc.Mechanistic.Tests.Nonlocal;

public class NonlocalFitterTests
{
    [Theory]
    [InlineData(NonlocalObjective.Counts, 0.0)]
    [InlineData(NonlocalObjective.Cumulative, 0.0)]
    [InlineData(NonlocalObjective.Counts, -1.6)] // A low β puts Q on its floor.
    public void DerivativesMatchFiniteDifferences(NonlocalObjective objective, double betaShift)
    {
        var layout = new NonlocalParameters(40, new NonlocalFitOptions { Objective = objective });
        var path = new NonlocalPath(layout, 40, DelayKernel.TaiwanIncubation);
        var problem = new NonlocalProblem(layout, path);
        double[] counts = Synthetic.Waves(40, 50, 1);
        counts[9] = double.NaN;
        problem.Observe(counts, [], objective);
        var random = new Random(2);
        double[] x =

            [
                .. layout
                    .Centre.ToArray()
                    .Select((value, i) => value + (0.1 * random.NextDouble()) + (i < layout.Beta.End ? betaShift : 0)),
            ],
            gradient = new double[layout.Count];
        (x[layout.LogHidden], x[layout.LogQuarantineRatio], x[layout.EarlierGrowth]) = (
            5,
            3 * betaShift,
            betaShift / 16
        );
        problem.Loss(x);
        Assert.Equal(betaShift < 0, path.Days.Any(day => day.Quarantined == 0));
        problem.Linearise(x, new double[layout.Count * layout.Count], gradient);
        for (int i = 0; i < x.Length; i++)
        {
            double slope = (Shifted(i, 1e-5) - Shifted(i, -1e-5)) / 2e-5;
            Assert.Equal(slope, 2 * gradient[i], 1e-5 * (10 + Math.Abs(slope)));
        }

        double Shifted(int index, double by) =>
            problem.Loss([.. x.Select((value, i) => i == index ? value + by : value)]);
    }

    [Fact]
    public void RecoversAKnownGrowthPathFromNoisyCounts()
    {
        NonlocalRates[] rates =
        [
            .. Enumerable
                .Range(0, 84)
                .Select(day => new NonlocalRates(0.6, 0.8, 0.01, 1 - (0.13 * Math.Cos(day / 16.0)))),
        ];
        NonlocalDay[] truth = NonlocalModel.Simulate(
            new NonlocalStart(400, 800, 0, [.. Enumerable.Range(-14, 14).Select(day => 240 * Math.Exp(0.075 * day))]),
            rates
        );
        var random = new Random(3);
        var fitter = new NonlocalFitter(84);
        fitter.Fit([.. truth.Select(day => Synthetic.Noisy(day.NewConfirmed, random))]);
        NonlocalDay[] fitted = fitter.Days.ToArray();
        Assert.All(Enumerable.Range(7, 68), day => Assert.Equal(Growth(truth, day), Growth(fitted, day), 0.02));

        static double Growth(NonlocalDay[] days, int day) =>
            Math.Log(days[day].NewInfected / days[day - 7].NewInfected) / 7;
    }

    [Fact]
    public void CountsDetermineIsolationAndNotConfirmation()
    {
        var fitter = new NonlocalFitter(84);
        fitter.Fit(Synthetic.Waves(84, 500, 1));
        Assert.True(
            fitter.Determination()[40]
                is { IsolationRate: > 0.6, SymptomaticConfirmation: < 0.1, QuarantineConfirmation: < 0.1 }
        );
    }

    [Fact]
    public void AFitAllocatesNothingAndForgetsTheLastOne()
    {
        var fitter = new NonlocalFitter(56);
        double[] first = Synthetic.Waves(56, 100, 1),
            second = Synthetic.Waves(56, 9, 2);
        double loss = fitter.Fit(first);
        fitter.Fit(second);
        long before = GC.GetAllocatedBytesForCurrentThread();
        double again = fitter.Fit(first);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal(loss, again);
    }
}
