using System;
using Dwell.Runtime.Text;
using nanoFramework.TestFramework;

namespace Dwell.OnDevice;

[TestClass]
public class NumberTextTests
{
    // The floats' IEEE 754 bits.
    [DataRow("9.8999", 0x411E65FE), DataRow("14", 0x41600000), DataRow("-0.05", unchecked((int)0xBD4CCCCD))]
    [DataRow("1.2345e-9", 0x30A9AB1B), DataRow("1e10", 0x501502F9)]
    public static void Text_reads_as_the_nearest_float_and_prints_as_it_was(string text, int bits)
    {
        Assert.IsTrue(NumberText.TryParse(text, out float value));
        Assert.AreEqual(bits, BitsOf(value));
        Assert.AreEqual(text, NumberText.ToText(value));
    }

    [DataRow("nan"), DataRow("1e39"), DataRow("1,5"), DataRow("-"), DataRow("1e")]
    public static void What_is_not_a_finite_number_is_refused(string text) => Assert.IsFalse(NumberText.TryParse(text, out _));

    [TestMethod]
    public static void Floats_of_every_exponent_come_back_bit_for_bit()
    {
        int seed = 1;
        for (int exponent = 1; exponent < 255; exponent++)
        {
            seed = seed * 1664525 + 1013904223;
            int bits = seed & ~(0xFF << 23) | exponent << 23;

            Assert.IsTrue(NumberText.TryParse(NumberText.ToText(BitConverter.ToSingle(BitConverter.GetBytes(bits), 0)), out float value));
            Assert.AreEqual(bits, BitsOf(value));
        }
    }

    private static int BitsOf(float value) => BitConverter.ToInt32(BitConverter.GetBytes(value), 0);
}
