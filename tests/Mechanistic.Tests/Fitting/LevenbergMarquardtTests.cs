using FudanCcdc.Mechanistic.Fitting;

namespace FudanCcdc.Mechanistic.Tests.Fitting;

public class LevenbergMarquardtTests
{
    [Theory]
    [InlineData(5, 1)]
    [InlineData(0.5, 0.5)]
    public void FindsRosenbrocksMinimumFromAStartOnABound(double upperBound, double expected)
    {
        double[] x = [-2, 1];
        new LevenbergMarquardt(2).Minimise(new Rosenbrock(upperBound), x, 200, 1e-12);
        Assert.Equal(expected, x[0], 5);
        Assert.Equal(expected * expected, x[1], 5);
    }

    private sealed class Rosenbrock(double upperBound) : ILeastSquaresProblem
    {
        public double[] Lower => [-2, -2];

        public double[] Upper => [upperBound, 5];

        public double Loss(ReadOnlySpan<double> x) => Residuals(x).Sum(residual => residual * residual);

        public void Linearise(ReadOnlySpan<double> x, Span<double> curvature, Span<double> gradient) =>
            LinearAlgebra.NormalEquations([-20 * x[0], -1, 10, 0], Residuals(x), curvature, gradient);

        private static double[] Residuals(ReadOnlySpan<double> x) => [10 * (x[1] - (x[0] * x[0])), 1 - x[0]];
    }
}
