using Dwell.Drivers.Outputs;
using nanoFramework.TestFramework;

namespace Dwell.OnDevice;

[TestClass]
public class OutputTests
{
    [DataRow(0), DataRow(int.MaxValue - 10_000), DataRow(-10_000)]
    public static void An_SSR_keeps_its_duty_across_a_wrap_of_the_clock(int startMs)
    {
        var pin = new FakeDevice();

        Expect.Near(37, MeanPercent(Ssr(pin), pin, 37, startMs), 0.1);
    }

    [TestMethod]
    public static void PWM_of_100_steps_resolves_14_bits()
    {
        var pin = new FakeDevice();

        Expect.Near(12.3456, MeanPercent(new PwmOutput(pin, 0, 1), pin, 12.3456f, 0), 100.0 / 16384);
    }

    [TestMethod]
    public static void A_pump_is_pulsed_below_its_slowest_speed()
    {
        var pin = new FakeDevice();
        var pump = new PwmPump(pin, new PulseTiming(2000, 20, 20, 0), new PumpCurve(0.3f, 0.2f, 0.6f, 1), 1);

        Expect.Near(15, MeanPercent(pump, pin, 10, 0), 0.1);
    }

    // On nanoCLR a NaN is greater than anything, so an ordinary clamp would turn it into full heat.
    [TestMethod]
    public static void A_demand_that_is_not_a_number_is_off()
    {
        var pin = new FakeDevice();

        Assert.AreEqual(0.0, MeanPercent(Ssr(pin), pin, float.NaN, 0));
    }

    [TestMethod]
    public static void A_demand_that_is_not_renewed_expires()
    {
        var pin = new FakeDevice();
        Modulator ssr = Ssr(pin);
        ssr.Set(100, 0, 3000);
        ssr.Tick(3000);
        Assert.AreEqual(100, pin.Level);

        ssr.Tick(3010);
        Assert.AreEqual(0, pin.Level);
    }

    private static TimeProportionedOutput Ssr(FakeDevice pin) => new(pin, new PulseTiming(2000, 20, 20, 0), 1);

    private static double MeanPercent(Modulator modulator, FakeDevice pin, float percent, int startMs)
    {
        const int Ticks = 2000;
        modulator.Set(percent, startMs, 60_000);
        int sum = 0;
        for (int tick = 0; tick < Ticks; tick++)
        {
            modulator.Tick(startMs + 10 * tick);
            sum += pin.Level;
        }

        return (double)sum / Ticks;
    }
}
