using Dwell.Plants;
using Dwell.Plants.Benchmarks;

namespace Dwell.Runtime.Tests.Loops;

/// <summary>What the loop promises whatever its law, each law on the plant of its preset.</summary>
public class EveryLawTests
{
    private readonly Rig _rig = new();
    private float _setpoint;
    private double _seconds;

    public static TheoryData<string, string> Laws => new()
    {
        { "effusion", "pid" }, { "effusion", "imc" }, { "effusion", "smith" }, { "effusion", "mpc" }, { "crystal", "smith" }, { "crystal", "mpc" },
        { "rca-spm", "apc" }, { "rca-spm", "mpc" }, { "ph-acetic", "gmv" }, { "ph-acetic", "titration" },
    };

    [Theory]
    [MemberData(nameof(Laws))]
    public void No_change_of_tuning_law_or_mode_moves_the_output(string preset, string law)
    {
        Plant plant = Start(preset, law);
        _rig.Run(plant, _seconds / 25);

        foreach (string change in new[] { Retune(law), "law pid", "law " + law, "mode manual", "mode auto" })
        {
            float before = _rig.Number("out");
            _rig.Ok("set " + change);
            _rig.Run(plant, _rig.Number("period"));
            Assert.Equal(before, _rig.Number("out"), 1e-3f);
            _rig.Run(plant, _seconds);
        }

        Assert.Equal("auto", _rig.Get("mode"));
        Assert.Equal(_setpoint, plant.Value, 0.1);
    }

    [Theory]
    [MemberData(nameof(Laws))]
    public void Taking_over_a_plant_at_rest_leaves_it_at_rest(string preset, string law)
    {
        Plant plant = Start(preset, law);
        _rig.Run(plant, 2 * _seconds);
        _rig.Ok("set mode manual");
        _rig.Run(plant, 3 * _rig.Number("period"));
        _rig.Ok("set mode auto");

        Assert.All(Values(plant, _seconds), value => Assert.Equal(_setpoint, value, preset == "rca-spm" ? 0.5 : 0.05));
    }

    [Theory]
    [MemberData(nameof(Laws))]
    public void A_long_time_at_a_limit_winds_nothing_up(string preset, string law)
    {
        Plant plant = Start(preset, law);
        double start = plant.Value;
        _rig.Ok(FormattableString.Invariant($"set break.time 0 runaway.time 0 frozen.time 0 out.max {(plant.RestOutput > 0 ? plant.RestOutput : 20)}"));
        _rig.Run(plant, 4 * _seconds);
        Assert.True(plant.Value < start + 0.3 * (_setpoint - start));

        _rig.Ok("set out.max 100");
        double[] values = Values(plant, 2 * _seconds);

        // Watanabe's predictor overshoots by 28 % with no limit at all.
        Assert.InRange(values.Max(), _setpoint - 0.05, _setpoint + (law == "smith" && preset == "crystal" ? 0.35 : 0.12) * (_setpoint - start));
    }

    [Theory]
    [MemberData(nameof(Laws))]
    public void A_rate_limit_holds_and_the_setpoint_is_still_reached(string preset, string law)
    {
        Plant plant = Start(preset, law);
        double period = _rig.Number("period"), rate = 300 / _seconds;
        _rig.Ok(FormattableString.Invariant($"set mode manual manual {plant.RestOutput} sp {plant.Value}"));
        _rig.Run(plant, period);
        _rig.Ok(FormattableString.Invariant($"set out.rate {rate} sp {_setpoint} mode auto"));

        for (double time = 0; time < 3 * _seconds; time += period)
        {
            float before = _rig.Firmware.Loops[0].Output;
            _rig.Run(plant, period);
            Assert.InRange(Math.Abs(_rig.Firmware.Loops[0].Output - before), 0, rate * period + 1e-4);
        }

        Assert.Equal(_setpoint, plant.Value, 0.1);
    }

    [Theory]
    [MemberData(nameof(Laws))]
    public void A_failed_reading_gives_no_output_and_a_clean_start_afterwards(string preset, string law)
    {
        Plant plant = Start(preset, law);
        _rig.Run(plant, _seconds / 10);

        Assert.Equal(0, _rig.Hil(float.NaN, 0.081f));
        Assert.StartsWith("state ", _rig.Err("ack"), StringComparison.Ordinal);
        Assert.Equal(0, _rig.Hil(plant.Read(0), 0.081f));
        _rig.Ok("ack", "set mode auto");
        _rig.Run(plant, 2 * _seconds);
        Assert.Equal(_setpoint, plant.Value, 0.1);
    }

    private static string Retune(string law) => law switch
    {
        "pid" => "pid.kp 1.5 pid.td 20",
        "imc" => "imc.lambda 15 model.gain 9",
        "smith" => "smith.kp 1.5 smith.ti 1300 model.tau2 40",
        "mpc" => "model.tau2 60",
        "apc" => "apc.lambda 0.02",
        _ => "tank.volume 1.2",
    };

    /// <summary>Starts a loop toward a setpoint that it reaches well within <see cref="_seconds"/>.</summary>
    private Plant Start(string preset, string law)
    {
        (_setpoint, _seconds) = preset switch { "effusion" => (1320, 1500), "crystal" => (201, 18_000), "rca-spm" => (120, 6000), _ => (5.5f, 1800) };
        _rig.Ok("hil on", "preset " + preset, FormattableString.Invariant($"set law {law} sp {_setpoint} mode auto"));
        Plant plant = PlantCatalog.Create(preset);
        plant.Start(_rig.Number("period"));
        return plant;
    }

    private double[] Values(Plant plant, double seconds)
    {
        double period = _rig.Number("period");
        return [.. Enumerable.Range(0, (int)(seconds / period)).Select(_ => _rig.Run(plant, period)).Select(_ => plant.Value)];
    }
}
