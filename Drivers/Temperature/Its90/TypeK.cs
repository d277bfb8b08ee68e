namespace Dwell.Drivers.Temperature.Its90;

/// <summary>Type K, -200 to 1372 °C. Coefficients from NIST Monograph 175.</summary>
internal sealed class TypeK() : Thermocouple(-5.891, 54.886)
{
    public override double Millivolts(double t) => t switch
    {
        < 0 =>
            (((((((((-1.6322697486e-23 * t - 1.9889266878e-20) * t - 1.0451609365e-17) * t - 3.1088872894e-15) * t
            - 5.7410327428e-13) * t - 6.7509059173e-11) * t - 4.9904828777e-9) * t - 3.2858906784e-7) * t
            + 2.3622373598e-5) * t + 0.039450128025) * t,
        _ =>
            ((((((((-1.2104721275e-26 * t + 9.7151147152e-23) * t - 3.2020720003e-19) * t + 5.6075059059e-16) * t
            - 5.6072844889e-13) * t + 3.1840945719e-10) * t - 9.9457592874e-8) * t + 1.8558770032e-5) * t
            + 0.038921204975) * t - 0.017600413686
            + 0.1185976 * Decay(1.183432e-4 * (t - 126.9686) * (t - 126.9686)),
    };

    public override double Celsius(double e) =>
        e < 0 ?
            (((((((-0.00051920577 * e - 0.010450598) * e - 0.086632643) * e - 0.37342377) * e - 0.8977354) * e
            - 1.0833638) * e - 1.1662878) * e + 25.173462) * e
        : e < 20.644 ?
            ((((((((-1.052755e-8 * e + 1.057734e-6) * e - 4.41303e-5) * e + 0.0009804036) * e - 0.01228034) * e
            + 0.0831527) * e - 0.2503131) * e + 0.07860106) * e + 25.08355) * e
        : (((((-3.11081e-8 * e + 8.802193e-6) * e - 0.0009650715) * e + 0.05464731) * e - 1.646031) * e + 48.30222) * e
            - 131.8058;

    // e^-x = 1 / (e^(x/8))^8. The series is short only where the whole term is far below a nanovolt.
    private static double Decay(double x)
    {
        x *= 0.125;
        double growth = ((((x / 120 + 1.0 / 24) * x + 1.0 / 6) * x + 0.5) * x + 1) * x + 1;
        growth *= growth;
        growth *= growth;
        return 1 / (growth * growth);
    }
}
