using Dwell.Runtime.Loops;
using Dwell.Runtime.Parameters;
using Dwell.Runtime.Text;

namespace Dwell.Runtime.Terminal;

/// <summary>Streams "# time,pv1,sp1,out1,..." rows. A link that is too slow skips rows; it never holds up a loop.</summary>
internal sealed class SampleStream(Firmware firmware, LineWriter writer)
{
    private readonly float[] _row = new float[3 * Settings.LoopCount];
    private int _loops;
    private int _every;
    private int _lastSample;

    public Refusal? Run(Request request)
    {
        if (request.Count == 2 && request.Word(1) == "off")
        {
            _loops = 0;
            return null;
        }

        int every = request.Count > 2 ? Words.ParseCount(request.Word(2)) : 1;
        int loops = request.Count > 3 ? Words.ParseCount(request.Word(3)) : LoopsInUse();
        if (request.Count > 4 || (request.Count > 1 && request.Word(1) != "on") || every < 1 || loops is < 1 or > Settings.LoopCount)
        {
            return request.Usage();
        }

        _loops = loops;
        _every = every;
        _lastSample = firmware.Loops[0].Samples + 1 - every;
        writer.Text("# time");
        for (int number = 1; number <= loops; number++)
        {
            writer.Text(",pv").Count(number).Text(",sp").Count(number).Text(",out").Count(number);
        }

        writer.End();
        return null;
    }

    /// <summary>Writes a row if loop 1 has taken enough samples since the last. Allocates nothing.</summary>
    public bool Poll()
    {
        Loop pace = firmware.Loops[0];
        if (_loops == 0 || pace.Samples - _lastSample < _every)
        {
            return false;
        }

        long timeMs;
        lock (firmware.Gate)
        {
            _lastSample = pace.Samples;
            timeMs = pace.DueMs - pace.PeriodMs;
            for (int i = 0; i < _loops; i++)
            {
                Loop loop = firmware.Loops[i];
                _row[3 * i] = loop.Values[LoopParameters.Pv];
                _row[3 * i + 1] = loop.Values[loop.Mode == LoopMode.Auto ? LoopParameters.WorkingSp : LoopParameters.Sp];
                _row[3 * i + 2] = loop.Output;
            }
        }

        writer.Letter('#').Letter(' ').Seconds(timeMs < 0 ? 0 : timeMs);
        for (int i = 0; i < 3 * _loops; i++)
        {
            writer.Letter(',').Number(_row[i]);
        }

        writer.End();
        return true;
    }

    private int LoopsInUse()
    {
        int count = Settings.LoopCount;
        while (count > 1 && firmware.Loops[count - 1].Mode == LoopMode.Off)
        {
            count--;
        }

        return count;
    }
}
