using Dwell.Runtime.Io;

namespace Dwell.Runtime.Tests.Io;

/// <summary>The whole firmware on a <see cref="FakeBoard"/>, ticked every 10 ms.</summary>
public abstract class WiredTest : IDisposable
{
    protected const int TickMs = 10;

    private protected readonly FakeBoard Board = new();
    private protected readonly Rig Rig = new();
    private protected readonly BoardIo Io;
    private protected long ClockMs;

    protected WiredTest() => Rig.Firmware.Add(Io = new BoardIo(Rig.Firmware, Board));

    protected bool HeaterIsOn => Board.Levels[FakeBoard.Heater] > 0;

    protected bool RelayIsClosed => Board.Levels[FakeBoard.Relay] > 0;

    public void Dispose()
    {
        Assert.Empty(Board.Misuses);
        GC.SuppressFinalize(this);
    }

    /// <returns>The mean level of a pin meanwhile, in percent.</returns>
    protected double Run(double seconds, Action? eachTick = null, int pin = FakeBoard.Heater)
    {
        int ticks = (int)Math.Round(seconds * 1000 / TickMs);
        double sum = 0;
        for (int i = 0; i < ticks; i++)
        {
            eachTick?.Invoke();
            Rig.Firmware.Tick(ClockMs += TickMs);
            Rig.Firmware.Work();
            sum += Board.Levels[pin];
        }

        return 100 * sum / ticks;
    }

    /// <returns>The seconds until loop 1 tripped, or the limit.</returns>
    protected double RunToTrip(double limitSeconds, Action? eachTick = null)
    {
        long startMs = ClockMs;
        while (Rig.Firmware.Loops[0].Fault == Supervision.Fault.None && ClockMs - startMs < limitSeconds * 1000)
        {
            Run(TickMs / 1000.0, eachTick);
        }

        return (ClockMs - startMs) / 1000.0;
    }

    /// <summary>Runs loop 1 with its SSR fully on.</summary>
    protected void Heat(string input = "in1.type max31855")
    {
        Rig.Ok($"set {input} out.type ssr mode manual manual 100");
        Run(3);
        Assert.True(HeaterIsOn && RelayIsClosed);
    }

    protected void AssertTripped(string cause)
    {
        Assert.Equal(cause, Rig.Get("fault"));
        Assert.False(HeaterIsOn || RelayIsClosed);
        Assert.Contains(Rig.Ask("events"), line => line.Contains($"trip {cause} "));
    }
}
