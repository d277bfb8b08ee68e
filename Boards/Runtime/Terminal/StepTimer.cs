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
    private int _elapsedMs;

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
        // Starting on a change of the clock keeps its coarseness out of the result.
        long before = Environment.TickCount64, startMs, nowMs;
        while ((startMs = Environment.TickCount64) == before)
        {
        }

        do
        {
            _offset += 0.05f * (0.04f * (_output - 50) - _offset);
            law.Observe(_centre + _offset, _output, 0.1f);
            _output = law.Demand(_centre + (++_steps >> 7 & 1));
        }
        while ((nowMs = Environment.TickCount64) - startMs < TurnMs);

        _elapsedMs += (int)(nowMs - startMs);
        float stepMs = (float)_elapsedMs / _steps;
        request.Payload = "law=" + Words.Choice(LawFactory.Names, (int)loop.Values[LoopParameters.Law]) + " steps=" + _steps.ToString()
            + " step.us=" + NumberText.ToText(1000 * stepMs) + " period.percent=" + NumberText.ToText(100 * stepMs / loop.PeriodMs);
        return _elapsedMs < TotalMs;
    }
}
