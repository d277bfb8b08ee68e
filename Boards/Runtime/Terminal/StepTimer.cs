using System;
using Dwell.Controllers;
using Dwell.Runtime.Laws;
using Dwell.Runtime.Loops;
using Dwell.Runtime.Parameters;
using Dwell.Runtime.Text;

namespace Dwell.Runtime.Terminal;

/// <summary>
/// The timing command. A board's clock is too coarse for one step, so a copy of the loop's law is stepped for half a
/// second, in short turns, on a made-up plant. The loop itself is not touched.
/// </summary>
internal sealed class StepTimer(Request request, Loop loop, ControlLaw law) : IReplyLines
{
    private const int TurnMs = 20;
    private const int TotalMs = 500;

    private readonly float _centre = loop.Values[LoopParameters.Sp];
    private float _offset;
    private float _output = 50;
    private int _steps;
    private float _elapsedMs;

    public static Refusal? Start(Firmware firmware, Request request)
    {
        int number = request.Count == 1 ? 1 : Words.ParseCount(request.Word(1));
        if (request.Count > 2 || number is < 1 or > Settings.LoopCount)
        {
            return request.Usage();
        }

        Loop loop = firmware.Loops[number - 1];
        Refusal? refusal = LawFactory.Build(loop.Values, out ControlLaw? law);
        if (refusal == null)
        {
            float setpoint = loop.Values[LoopParameters.Sp];
            law!.Reset(setpoint, 50, 0);
            law.Observe(setpoint, 50, 0);
            law.Engage(setpoint, 50);
            request.More = new StepTimer(request, loop, law);
        }

        return refusal;
    }

    public bool WriteNext(LineWriter writer)
    {
        long start = DateTime.UtcNow.Ticks, ticks;
        do
        {
            // Reading the clock costs as much as a PID step.
            for (int i = 0; i < 32; i++)
            {
                _offset += 0.05f * (0.04f * (_output - 50) - _offset);
                law.Observe(_centre + _offset, _output, 0.1f);
                _output = law.Demand(_centre + (++_steps >> 7 & 1));
            }
        }
        while ((ticks = DateTime.UtcNow.Ticks - start) is >= 0 and < TurnMs * TimeSpan.TicksPerMillisecond);

        _elapsedMs += ticks < 0 ? TurnMs : (float)ticks / TimeSpan.TicksPerMillisecond;
        float stepMs = _elapsedMs / _steps;
        request.Payload = "law=" + Words.Choice(LawFactory.Names, (int)loop.Values[LoopParameters.Law]) + " steps=" + _steps.ToString()
            + " step.us=" + NumberText.ToText(1000 * stepMs) + " period.percent=" + NumberText.ToText(100 * stepMs / loop.PeriodMs);
        return _elapsedMs < TotalMs;
    }
}
