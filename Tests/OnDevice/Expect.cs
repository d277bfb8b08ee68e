using Dwell.Runtime.Text;
using nanoFramework.TestFramework;

namespace Dwell.OnDevice;

/// <summary>Comparisons with a tolerance, which the test framework lacks. A NaN fails them, although nanoCLR orders it.</summary>
internal static class Expect
{
    public static void Near(double expected, double actual, double tolerance) => Between(expected - tolerance, expected + tolerance, actual);

    public static void Between(double low, double high, double actual)
    {
        if (double.IsNaN(actual) || actual < low || actual > high)
        {
            Assert.IsTrue(false, NumberText.ToText((float)actual) + " is not in " + NumberText.ToText((float)low) + ".." + NumberText.ToText((float)high));
        }
    }
}
