namespace Dwell.Runtime.Terminal;

/// <summary>Writes the events that it has not yet written, as far as the log still holds them.</summary>
internal sealed class EventListing(Firmware firmware, string prefix) : IReplyLines
{
    private int _next;

    public bool WriteNext(LineWriter writer)
    {
        if (_next == firmware.Log.Count)
        {
            return false;
        }

        string line;
        lock (firmware.Gate)
        {
            _next = _next < firmware.Log.Oldest ? firmware.Log.Oldest : _next;
            line = firmware.Log.Describe(_next++);
        }

        writer.Text(prefix).Text(line).End();
        return true;
    }
}
