using Dwell.Plants;
using Dwell.Plants.Benchmarks;
using Dwell.Runtime.Loops;

namespace Dwell.VirtualBoard;

/// <summary>A benchmark through the whole board: plant, converter, bus frame, driver, law, modulator, pin, plant.</summary>
public sealed class BoardBench : FirmwareBench
{
    /// <summary>Time for every converter to give its first reading.</summary>
    public const int WarmUpMs = 1000;

    private readonly Board _board;
    private readonly string? _wiring;

    /// <param name="board">The board to run.</param>
    /// <param name="wiring">NAME VALUE pairs for the sensors and the output, or null for the <see cref="StandardWiring"/>.</param>
    public BoardBench(Board board, string? wiring = null)
        : base(board.Firmware)
    {
        _board = board;
        _wiring = wiring;
        Firmware.Hil.Switch(false);
    }

    public override void Attach(Plant plant)
    {
        _board.Circuit.Connect(plant);
        if (Firmware.Loops[0].Mode == LoopMode.Off)
        {
            _board.Set(_wiring ?? StandardWiring.For(plant));
            _board.Run(WarmUpMs);
        }
    }

    /// <summary>Runs from a sample to the last tick before the next, so that a setting applied between two steps is in time for it.</summary>
    public override void Advance()
    {
        Loop loop = Firmware.Loops[0];
        int samples = loop.Samples;
        _board.Control();
        for (int waitedMs = 0; loop.Samples == samples && waitedMs < loop.PeriodMs; waitedMs += Board.TickMs)
        {
            _board.Run(Board.TickMs);
        }

        _board.Run(loop.PeriodMs / Board.TickMs * Board.TickMs - Board.TickMs);
    }
}
