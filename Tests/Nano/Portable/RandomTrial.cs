using Dwell.Controllers.Numerics;
using Dwell.Plants;
using Dwell.Plants.Benchmarks;
using Dwell.Runtime;
using Dwell.Runtime.Loops;
using Dwell.Runtime.Parameters;

namespace Dwell.Nano;

/// <summary>One law at random settings that the firmware accepts, the ends of their ranges among them, fed random readings.</summary>
internal sealed class RandomTrial
{
    private readonly Firmware _firmware;
    private readonly NoiseSource _random;
    private readonly float[] _readings = new float[2];
    private readonly float _centre;
    private readonly int _style;

    public RandomTrial(FirmwareBench bench, string law, int seed)
    {
        _firmware = bench.Firmware;
        _random = new NoiseSource(seed);
        bench.Firmware.Hil.Step(_readings);
        bench.Apply("mode off ack on");
        bench.LoadPreset(law is "gmv" or "titration" ? "ph-acetic" : law == "apc" ? "rca-spm" : seed % 2 == 0 || law == "imc" ? "effusion" : "crystal");
        bench.Apply("law " + law + " limit.low -1e6 limit.high 1e6 frozen.time 0 break.time 0 runaway.time 0 short.time 0 dose.limit 0 disturbance 2");
        ParameterBlock block = _firmware.Settings.Loop(1);
        TrySet(block, LoopParameters.Period);
        string family = law is "gmv" or "titration" ? "tank" : law == "imc" ? "armax" : law;
        for (int id = ParameterTable.FirstLawId; id <= ParameterTable.LastLawId; id++)
        {
            string stem = block.Describe(id) is { IsWritable: true } parameter ? parameter.Name.Split('.')[0] : "";
            if ((stem == law || stem == family || stem == "model") && _random.Uniform() < 0.1 * (1 + seed % 6))
            {
                TrySet(block, id);
            }
        }

        _centre = _readings[0] = block.Values[LoopParameters.Sp];
        _style = seed % 5;
        bench.Apply("mode auto");
    }

    /// <returns>The demand.</returns>
    public float Step()
    {
        double draw = 2 * _random.Uniform() - 1;
        _readings[0] = _style switch
        {
            0 => _centre,
            1 => (float)(_centre + 3 * draw),
            2 => (float)(_readings[0] + 0.01 * (_firmware.Loops[0].Output - 40) + 0.01 * draw),
            3 => draw > 0.9 ? 999_999 : draw < -0.9 ? -999_999 : 0,
            _ => _centre - 2,
        };
        _readings[1] = _style is 0 or 4 ? 0 : (float)(0.08 + (_style == 3 ? 1000 : 0.02) * (2 * _random.Uniform() - 1));
        _firmware.Hil.Step(_readings);
        _firmware.Hil.Settle();
        return _firmware.Loops[0].Output;
    }

    private void TrySet(ParameterBlock block, int id)
    {
        Parameter parameter = block.Describe(id)!;
        double kind = _random.Uniform();
        double draw = _random.Uniform();
        double value = kind < 0.2 ? parameter.Min
            : kind < 0.4 ? parameter.Max
            : kind < 0.45 ? 1e-30
            : kind < 0.6 ? parameter.Min + draw * ((double)parameter.Max - parameter.Min)
            : (block.Values[id] == 0 ? 1 : block.Values[id]) * Elementary.Exp(10 * draw - 5);
        var change = new Change(_firmware.Settings);
        if (change.Set(block, id, (float)(parameter.IsWhole && value < 1e9 ? Elementary.Round(value) : value)) == null)
        {
            _firmware.Submit(change);
        }
    }
}
