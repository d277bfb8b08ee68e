using System.Numerics;
using Dwell.Controllers.Imc;
using Dwell.Plants.Linear;

namespace Dwell.Controllers.Tests.Linear;

public class ImcLawTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(-2)]
    public void On_its_own_first_order_model_the_response_is_the_filter(float gain)
    {
        var law = new ImcLaw(new() { Gain = gain, Tau1Seconds = 100, DelaySeconds = 12, LambdaSeconds = 20 });
        var rig = new LawRig(law, new GenericPlant("", gain, 100, 0, 12, 0, 50), 1).Run(1, 300);

        Assert.All(rig.Values.Index(), p => Assert.Equal(p.Index < 12 ? 0 : 1 - Math.Exp(-(p.Index - 12) / 20.0), p.Item, 1e-4));
    }

    [Theory]
    [InlineData(100, 30, 0)]
    [InlineData(100, 100, 7.5f)]
    [InlineData(0, 0, 30)]
    [InlineData(500, 100, 6000)]
    [InlineData(100_000, 20_000, 100)]
    public void With_the_default_filter_it_neither_overshoots_nor_leaves_an_offset(float tau1, float tau2, float delay)
    {
        var law = new ImcLaw(new() { Gain = 2, Tau1Seconds = tau1, Tau2Seconds = tau2, DelaySeconds = delay });
        double seconds = 14 * (tau1 + tau2 + 2 * delay);
        var rig = new LawRig(law, new GenericPlant("", 2, tau1, tau2, delay, 1300, 50), 1).Run(10, seconds / 2);

        Assert.InRange(rig.Values.Max(), 9.99, 10.01);
        Assert.Equal(10, rig.Run(10, seconds, load: 5).Values[^1], 2e-3);
    }

    [Fact]
    public void A_rate_limit_outside_the_law_does_not_wind_it_up()
    {
        var law = new ImcLaw(new() { Gain = 2, Tau1Seconds = 120, Tau2Seconds = 15, DelaySeconds = 10, LambdaSeconds = 40 });
        var rig = new LawRig(law, new GenericPlant(), 1) { Actuator = (demand, last) => Math.Clamp(demand, last - 0.2f, last + 0.2f) };

        Assert.InRange(rig.Run(50, 2000).Values.Max(), 49.99, 50.5);
    }

    public static TheoryData<string, float[]> Numerators => new()
    {
        { "inverse response", [-1, 1.1f] },
        { "minimum phase", [1, -0.8f] },
        { "ringing", [1, 0.98f] },
        { "negative and outside", [1, 3] },
        { "on the circle", [1, 0, 1] },
        { "pair outside", [1, -2.2f, 1.3f] },
        { "one of each kind", [1, -1.1f, -0.84f, 0.756f] },
        { "more delay", [0, 0, 1, -1.5f] },
    };

    [Theory]
    [MemberData(nameof(Numerators))]
    public void Zeros_that_cannot_be_inverted_are_factored_out(string kind, float[] shape)
    {
        float[] b = [.. shape.Select(x => 0.01f * x / shape.Sum())];
        var law = new ImcLaw(new() { Armax = true, A = [-1.85f, 0.855f], B = b, Nk = 3, LambdaSeconds = 15 });
        var rig = new LawRig(law, Armax([-1.85f, 0.855f], b, 3), 1).Run(1, 600);

        Assert.Equal(1, rig.Values[^1], 1e-3);
        Assert.Equal(50.5, rig.Output, 1e-3);
        double travel = rig.Outputs.Skip(4).Zip(rig.Outputs.Skip(3), (u, last) => Math.Abs(u - last)).Sum();
        Assert.True(travel < 0.8, $"{kind}: the output travelled {travel} %");
    }

    [Fact]
    public void What_is_left_of_a_zero_outside_the_circle_is_all_pass()
    {
        // With T = F M₊ and |M₊| = 1, the closed loop's gain at any frequency is the filter's. The zeros are 1.25, 0.7 and 2.
        float[] b = [0.1f, -0.395f, 0.4775f, -0.175f];
        var law = new ImcLaw(new() { Armax = true, A = [-1.85f, 0.855f], B = b, Nk = 3, LambdaSeconds = 5 });
        List<double> y = new LawRig(law, Armax([-1.85f, 0.855f], b, 3), 1).Run(4, 400).Values;

        foreach (double omega in new[] { 0.05, 0.3, 1 })
        {
            Complex response = Enumerable.Range(1, 399).Aggregate(Complex.Zero, (sum, k) => sum + (y[k] - y[k - 1]) / 4 * Complex.FromPolarCoordinates(1, -omega * k));
            double filter = Math.Pow((1 - Math.Exp(-0.2)) / (1 - Complex.FromPolarCoordinates(Math.Exp(-0.2), -omega)).Magnitude, 2);
            Assert.Equal(filter, response.Magnitude, 2e-3);
        }
    }

    [Fact]
    public void A_model_is_accepted_exactly_when_its_poles_are_inside_the_circle()
    {
        var random = new Random(4);
        for (int i = 0; i < 500; i++)
        {
            double Radius() => random.Next(3) == 0 ? 1.01 + random.NextDouble() : 0.95 * random.NextDouble();
            double pair = Radius(), first = Radius(), second = -Radius();
            double p = -2 * pair * Math.Cos(0.1 + 3 * random.NextDouble()), q = pair * pair, r = -(first + second), s = first * second;
            var settings = new ImcSettings { Armax = true, A = [(float)(p + r), (float)(q + s + p * r), (float)(p * s + q * r), (float)(q * s)], B = [1] };

            Assert.Equal(pair < 1 && first < 1 && second > -1 ? ImcProblem.None : ImcProblem.UnstableModel, settings.Check());
        }
    }

    [Fact]
    public void Bad_models_are_named_and_refused()
    {
        Assert.Equal(ImcProblem.UnstableModel, new ImcSettings { Integrating = true }.Check());
        Assert.Equal(ImcProblem.UnstableModel, new ImcSettings { Armax = true, A = [-1], B = [1] }.Check());
        Assert.Equal(ImcProblem.NoGain, new ImcSettings { Gain = 0 }.Check());
        Assert.Equal(ImcProblem.NoGain, new ImcSettings { Armax = true }.Check());
        Assert.Equal(ImcProblem.NoGain, new ImcSettings { Armax = true, B = [0.1f, 0.2f, -0.3f] }.Check());
        Assert.Equal(ImcProblem.ModelTimes, new ImcSettings { DelaySeconds = 2e7f }.Check());
        Assert.Equal(ImcProblem.ModelOrder, new ImcSettings { Armax = true, A = new float[5] }.Check());
        Assert.Throws<ArgumentException>(() => new ImcLaw(new() { LambdaSeconds = -1 }));
    }

    [Fact]
    public void A_new_lambda_in_a_transient_causes_neither_a_bump_nor_an_overshoot()
    {
        ImcLaw Law(float lambda) => new(new() { Gain = 2, Tau1Seconds = 120, Tau2Seconds = 15, DelaySeconds = 10, LambdaSeconds = lambda });
        var rig = new LawRig(Law(60), new GenericPlant(), 1).Run(10, 50);
        float before = rig.Output;

        Assert.True(rig.Replace(Law(20)));
        Assert.Equal(before, rig.Run(10, 1).Output, 1e-4f);
        Assert.Equal(10, rig.Run(10, 600).Values.Max(), 0.01);
    }

    private static ArmaxPlant Armax(float[] a, float[] b, int nk)
    {
        ArmaxPlant plant = ArmaxPlant.Old();
        plant.Parameters.Set("period", 1);
        plant.Parameters.Set("start", 0);
        plant.Parameters.Set("nk", nk);
        for (int i = 0; i < 4; i++)
        {
            plant.Parameters.Set($"a{i + 1}", a.ElementAtOrDefault(i));
            plant.Parameters.Set($"b{i + 1}", b.ElementAtOrDefault(i));
        }

        return plant;
    }
}
