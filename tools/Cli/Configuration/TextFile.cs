using Dwell.Cli.Logs;

namespace Dwell.Cli.Configuration;

/// <summary>A small file that a person has edited, in whatever encoding and with whatever line ends the editor chose.</summary>
internal static class TextFile
{
    public const int LargestBytes = 1 << 20;

    /// <returns>The text, with LF line ends.</returns>
    public static string Read(string path)
    {
        if (!Path.Exists(path) || Directory.Exists(path))
        {
            throw new UsageException(Directory.Exists(path) ? $"{path} is a folder, not a file" : $"there is no file '{path}'");
        }

        byte[] bytes = new byte[LargestBytes + 1];
        using (FileStream stream = File.OpenRead(path))
        {
            bytes = bytes[..stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)];
        }

        string? text = bytes.Length > LargestBytes ? throw new UsageException($"{path} is larger than 1 MB") : Decode(bytes);
        return text is null || text.Contains('\0', StringComparison.Ordinal)
            ? throw new UsageException($"{path} is not a text file")
            : text.TrimStart('\uFEFF').TrimEnd('\x1A').Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    public static UsageException Error(string path, int line, string cause) => new($"{path}, line {line}: {cause}");

    private static string? Decode(byte[] bytes)
    {
        try
        {
            return LogEncoding.Detect(bytes, new LogRequest()).GetString(bytes);
        }
        catch (CommandException)
        {
            return null;
        }
    }
}
