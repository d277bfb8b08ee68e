using System;
using Dwell.Controllers.Pid;

namespace Dwell.Controllers.Smith;

/// <summary>
/// A PID that acts on a prediction of the process value beyond the dead time: Smith's predictor for a stable plant, and
/// Watanabe's for an integrating one, after Park et al., "Automatic diameter control system with long time-delay for
/// crystal grower".
/// </summary>
public sealed class SmithLaw : ControlLaw
{
    private readonly SmithPredictor _predictor;
    private readonly PidLaw _pid;
    private readonly float _period;

    /// <exception cref="ArgumentException"><see cref="SmithSettings.Check"/> finds a problem.</exception>
    public SmithLaw(SmithSettings settings)
    {
        if (settings.Check() != SmithProblem.None)
        {
            throw new ArgumentException("settings.Check() names a problem");
        }

        _predictor = new SmithPredictor(settings);
        _pid = new PidLaw(settings.PrimaryController());
        _period = settings.PeriodSeconds;
    }

    public override void Reset(float reading, float output, float disturbance)
    {
        _predictor.Reset(reading, output);
        _pid.Reset(reading, output, 0);
    }

    public override void Observe(float reading, float applied, float disturbance) => _pid.Observe(_predictor.Step(reading, applied), applied, 0);

    public override void Engage(float setpoint, float output) => _pid.Engage(setpoint, output);

    public override float Demand(float setpoint) => _pid.Demand(setpoint);

    public override bool Adopt(ControlLaw previous) =>
        previous is SmithLaw old && old._period == _period && _predictor.Adopt(old._predictor) && _pid.Adopt(old._pid);
}
