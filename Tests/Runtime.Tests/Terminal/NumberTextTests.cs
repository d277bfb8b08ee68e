using System.Globalization;
using Dwell.Runtime.Text;

namespace Dwell.Runtime.Tests.Terminal;

/// <summary>Desktop .NET's own parser and shortest formatting are the reference.</summary>
public class NumberTextTests
{
    [Fact]
    public void Any_float_prints_with_the_fewest_digits_that_read_back()
    {
        var random = new Random(1);
        for (int i = 0; i < 200_000; i++)
        {
            float value = i % 2 == 0 ? BitConverter.Int32BitsToSingle((int)random.NextInt64()) : (float)Math.Round(2000 * random.NextDouble(), i % 5);
            if (float.IsFinite(value))
            {
                string text = NumberText.ToText(value);
                Assert.True(float.Parse(text, CultureInfo.InvariantCulture) == value, $"{value} printed as {text}");
                Assert.True(NumberText.TryParse(text, out float back) && back == value, $"{text} read as {back}");
                Assert.True(Digits(text) == Digits(value.ToString(CultureInfo.InvariantCulture)), $"{value} printed as {text}");
            }
        }
    }

    [Fact]
    public void Any_decimal_text_reads_as_the_nearest_float()
    {
        var random = new Random(2);
        for (int i = 0; i < 200_000; i++)
        {
            string text = $"{random.NextInt64(-99_999, 99_999)}.{random.NextInt64((long)Math.Pow(10, random.Next(1, 18)))}e{random.Next(-42, 33)}";
            Assert.True(NumberText.TryParse(text, out float value) && value == float.Parse(text, CultureInfo.InvariantCulture), $"{text} read as {value}");
        }
    }

    [Theory]
    [InlineData(9.8999f, "9.8999")]
    [InlineData(14f, "14")]
    [InlineData(-0.05f, "-0.05")]
    [InlineData(1.2345e-9f, "1.2345e-9")]
    [InlineData(float.NaN, "nan")]
    public void Numbers_print_as_people_write_them(float value, string text) => Assert.Equal(text, NumberText.ToText(value));

    [Theory]
    [InlineData("")]
    [InlineData("-")]
    [InlineData(".")]
    [InlineData("1,5")]
    [InlineData("1.2.3")]
    [InlineData("1e")]
    [InlineData("0x10")]
    [InlineData("nan")]
    [InlineData("inf")]
    [InlineData("1e39")]
    [InlineData("1e-50")]
    [InlineData("1e99999999999")]
    public void Other_text_is_no_number(string text) => Assert.False(NumberText.TryParse(text, out _));

    private static int Digits(string text) => text.ToLowerInvariant().Split('e')[0].Replace(".", "").Trim('-', '0').Length;
}
