using Dwell.Plants;
using Dwell.Plants.Linear;

namespace Dwell.Runtime.Tests.Laws;

public class MpcParameterTests
{
    private static readonly string[] Fit = ["mpc.fit.gain", "mpc.fit.tau1", "mpc.fit.tau2", "mpc.fit.delay", "mpc.fit.key"];

    private readonly Rig _rig = new();
    private readonly Plant _plant = new EffusionPlant();

    [Fact]
    public void The_refined_model_can_be_read_and_given_to_another_board()
    {
        Learn();
        Assert.Equal("refined", _rig.Get("mpc.fit.last"));
        Assert.Equal(9.5, _rig.Number("mpc.fit.gain"), 0.2);
        Assert.Equal("8.19", _rig.Get("model.gain"));

        var other = new Rig();
        other.Ok("preset effusion", "set law mpc " + string.Join(' ', Fit.Select(name => $"{name} {_rig.Get(name)}")));
        Assert.Equal(Fit.Select(_rig.Get), Fit.Select(other.Get));
    }

    [Theory]
    [InlineData("set mpc.speed 0.5", true)]
    [InlineData("set mpc.robustness 2", true)]
    [InlineData("set out.max 90", true)]
    [InlineData("set model.gain 8.2", false)]
    [InlineData("set model.delay 18", false)]
    [InlineData("set mpc.learn off", false)]
    [InlineData("set mpc.fit.gain 0", false)]
    public void A_refinement_outlives_tuning_but_not_a_new_model_and_neither_bumps(string change, bool kept)
    {
        Learn();
        string learned = _rig.Get("mpc.fit.gain");
        _rig.Ok(change);
        Assert.Equal(kept ? learned : "0", _rig.Get("mpc.fit.gain"));
        AssertSteady(50 + 20 / 9.5);
    }

    [Theory]
    [InlineData("pid")]
    [InlineData("imc")]
    public void Takes_over_from_another_law_and_hands_back_without_a_bump(string law)
    {
        Start($"set law {law} sp 1320 mode auto");
        _rig.Run(_plant, 6000);
        _rig.Ok("set law mpc");
        AssertSteady(50 + 20 / 8.19);
        _rig.Ok("set law " + law);
        AssertSteady(50 + 20 / 8.19);
    }

    [Fact]
    public void Keeps_to_a_rate_limit_without_overshoot()
    {
        Start("set law mpc");
        _rig.Ok("set out.rate 0.5", "set sp 1320 mode auto");
        float last = 50, highest = 0;
        for (int k = 0; k < 600; k++)
        {
            _rig.Run(_plant, 2);
            Assert.Equal(last, last = _rig.Number("out"), 1.0001);
            highest = Math.Max(highest, _plant.Read(0));
        }

        Assert.InRange(highest, 1319.95, 1320.1);
    }

    [Fact]
    public void Feeds_the_second_input_forward()
    {
        _rig.Ok("hil on", "preset effusion", "set law mpc disturbance 2 mpc.ff.gain 2.5 mode auto");
        for (int k = 0; k < 5; k++)
        {
            _rig.Hil(1300, 10);
        }

        Assert.Equal(50 + 2.5 * 4, _rig.Hil(1300, 14), 0.01);
    }

    [Theory]
    [InlineData("model.gain 0", "model.gain")]
    [InlineData("model.type armax", "model.type")]
    [InlineData("period 0.001 model.delay 5000", "period")]
    [InlineData("mpc.robustness 0.1", "mpc.robustness")]
    public void A_refusal_names_the_cause_and_changes_nothing(string pairs, string cause)
    {
        _rig.Ok("preset effusion");
        Assert.Contains(cause, _rig.Err("set law mpc " + pairs), StringComparison.Ordinal);
        Assert.Equal("imc", _rig.Get("law"));
    }

    private void Start(string line)
    {
        _plant.Start(2);
        _rig.Ok("hil on", "preset effusion", "set mode manual manual 50", "hil 1300", line);
    }

    private void Learn()
    {
        _plant.Parameters.Set("gain", 9.5);
        Start("set law mpc sp 1320 mode auto");
        _rig.Run(_plant, 2000);
    }

    private void AssertSteady(double output)
    {
        for (int k = 0; k < 50; k++)
        {
            _rig.Run(_plant, 2);
            Assert.Equal(output, _rig.Number("out"), 0.2);
        }
    }
}
