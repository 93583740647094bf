namespace FudanCcdc.Mechanistic.Seasonal;

/// <summary>β through the year, before immunity: a mean times the exponential of two yearly harmonics.</summary>
/// <param name="Mean">The geometric mean over a year, a day.</param>
/// <param name="Harmonics">The coefficients of <see cref="Waves"/>.</param>
internal sealed record SeasonalBeta(double Mean, double[] Harmonics)
{
    public const int Terms = 4;
    public const double DaysInYear = 365.25;

    /// <summary>The year's angle is 0 on this day number, 1 January 2000.</summary>
    private const int Epoch = 730_119;

    /// <summary>The cosine and sine of the year's angle, and of twice it.</summary>
    public static double[] Waves(int dayNumber)
    {
        (double sine, double cosine) = Math.SinCos(2 * Math.PI * (dayNumber - Epoch) / DaysInYear);
        return [cosine, sine, (cosine * cosine) - (sine * sine), 2 * sine * cosine];
    }

    public double On(int dayNumber) => Mean * Math.Exp(Fitting.LinearAlgebra.Dot(Harmonics, Waves(dayNumber)));
}
