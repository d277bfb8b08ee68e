using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Tests;

public class ElementaryTests
{
    [Fact]
    public void Functions_agree_with_the_desktop_library()
    {
        var random = new Random(1);
        for (int i = 0; i < 20_000; i++)
        {
            double x = (random.NextDouble() - 0.5) * 200;
            double positive = Math.Exp(x);
            double small = Math.Exp(-Math.Abs(x) / 4);
            Assert.Equal(1, Elementary.Exp(x) / Math.Exp(x), 1e-13);
            Assert.Equal(Math.Log(positive), Elementary.Log(positive), 1e-13);
            Assert.Equal(1, Elementary.Sqrt(positive) / Math.Sqrt(positive), 1e-14);
            Assert.Equal(Math.Sin(x), Elementary.Sin(x), 1e-13);
            Assert.Equal(Math.Cos(x), Elementary.Cos(x), 1e-13);
            Assert.Equal(1, Elementary.Approach(small) / (2 * Math.Sinh(small / 2) * Math.Exp(-small / 2)), 1e-12);
        }
    }
}
