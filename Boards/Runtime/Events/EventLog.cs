using Dwell.Runtime.Parameters;
using Dwell.Runtime.Supervision;

namespace Dwell.Runtime.Events;

/// <summary>What happened and when: the latest events, in a ring. Use it with <see cref="Firmware.Gate"/> held.</summary>
public sealed class EventLog
{
    public const int Capacity = 32;

    /// <summary>Events since power-up. The log holds those numbered from <see cref="Oldest"/> to one below this.</summary>
    public int Count;

    /// <summary>Trips since power-up. The board's trip.* parameters hold the last one.</summary>
    public int Trips;

    private readonly Firmware _firmware;
    private readonly uint[] _seconds = new uint[Capacity];
    private readonly int[] _codes = new int[Capacity];
    private readonly float[] _values = new float[Capacity];

    internal EventLog(Firmware firmware) => _firmware = firmware;

    public int Oldest => Count > Capacity ? Count - Capacity : 0;

    /// <summary>Allocates nothing.</summary>
    /// <param name="kind">What happened.</param>
    /// <param name="loop">From 1, or 0 for the board.</param>
    /// <param name="detail">From 0 to 32767; its meaning depends on the kind.</param>
    /// <param name="value">A number to go with it.</param>
    public void Add(EventKind kind, int loop, int detail, float value)
    {
        int slot = Count++ % Capacity;
        _seconds[slot] = (uint)(_firmware.NowMs / 1000);
        _codes[slot] = (int)kind | (loop << 8) | (detail << 16);
        _values[slot] = value;
    }

    /// <summary>"SECONDS SOURCE WHAT", such as "512 loop1 mode auto".</summary>
    public string Describe(int number)
    {
        int slot = number % Capacity;
        int code = _codes[slot];
        int loop = (code >> 8) & 0xFF;
        return _seconds[slot].ToString() + (loop == 0 ? " board " : " loop" + loop.ToString() + " ")
            + EventText.Describe((EventKind)(code & 0xFF), code >> 16, _values[slot]);
    }

    internal void AddTrip(int loop, Fault cause, float reading)
    {
        Add(EventKind.Tripped, loop, (int)cause, reading);

        // An inner loop that follows its outer one down must not hide the first cause.
        if (cause != Fault.Cascade)
        {
            float[] board = _firmware.Settings.Board.Values;
            board[BoardParameters.TripCause] = (int)cause;
            board[BoardParameters.TripLoop] = loop;
            board[BoardParameters.TripTime] = (int)(_firmware.NowMs / 1000);
            board[BoardParameters.TripReading] = reading;
            Trips++;
        }
    }
}
