using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Forecasting;
using MathNet.Numerics.Distributions;

namespace FudanCcdc.Pipeline.Tests.Forecasting;

public sealed class BedTests
{
    [Theory]
    [InlineData(6, 4, false)]
    [InlineData(0.8, 0.8, false)]
    [InlineData(11, 15, true)]
    public void SteadyAdmissionsTakeTheirRateTimesTheStay(double mean, double deviation, bool byWeek)
    {
        const double AdmittedADay = 20;
        Period period = byWeek ? Period.Week : Period.Day;
        var flow = new BedFlow(new Stay(mean, deviation, period));

        Assert.Equal(AdmittedADay * mean, flow.Implied([AdmittedADay * period.UsualDays], period: 0), 1e-6);
    }

    [Fact]
    public void PatientsWithAnExponentialStayLeaveAtASteadyRate() =>
        Assert.Equal(
            100 * Math.Exp(-7 / 5.0),
            new BedFlow(new Stay(5, 5, Period.Day)).Remaining([9, 30, 4], period: 2, patients: 100, count: 7)[^1],
            0.2
        );

    [Fact]
    public void AFitRecoversTheStayAndTheUncountedPatientsOfASimulatedHospital()
    {
        const int Days = 200;
        var random = new Random(1);
        var admissions = new double[Days];
        var beds = new double[Days];
        for (int day = 0; day < Days; day++)
        {
            int patients = Poisson.Sample(random, 600 * Math.Exp(Math.Sin(day / 9.0)));
            admissions[day] = Binomial.Sample(random, 2.0 / 3, patients);
            foreach (double stay in Exponential.Samples(random, 1 / 8.0).Take(patients))
            {
                for (int later = 0; later + 0.5 < stay && day + later < Days; later++)
                {
                    beds[day + later]++;
                }
            }
        }

        BedFlow flow = BedFlow.Fit(
            Enumerable.Range(2, 20).Select(mean => new Stay(mean, mean, Period.Day)),
            admissions,
            beds,
            week: 7
        )!;

        Assert.Equal(8, flow.Stay.Mean);
        Assert.Equal(1.5, flow.PerAdmission, 0.05);
    }
}
