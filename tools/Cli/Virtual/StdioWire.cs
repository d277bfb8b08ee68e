namespace Dwell.Cli.Virtual;

/// <summary>The console on standard input and output, where lines end with LF alone.</summary>
internal sealed class StdioWire : Wire
{
    private readonly Stream _input = Console.OpenStandardInput();
    private readonly Stream _output = Console.OpenStandardOutput();
    private bool _ended;

    public override ReadOnlyMemory<byte> Await()
    {
        if (_ended)
        {
            return default;
        }

        int count = _input.Read(Buffer);
        _ended = count == 0;

        // The last line may lack its end. An empty line gets no reply.
        return _ended ? "\n"u8.ToArray() : Buffer.AsMemory(0, count);
    }

    public override void Dispose() => _output.Dispose();

    protected override void Send(ReadOnlySpan<byte> bytes) => _output.Write(Array.FindAll(bytes.ToArray(), value => value != '\r'));
}
