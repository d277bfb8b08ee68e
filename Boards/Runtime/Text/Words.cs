namespace Dwell.Runtime.Text;

/// <summary>Small text tools that the firmware's mscorlib lacks.</summary>
public static class Words
{
    private const int MaxQuoted = 32;

    public static string FromAscii(byte[] bytes, int start, int count)
    {
        var letters = new char[count];
        for (int i = 0; i < count; i++)
        {
            letters[i] = (char)bytes[start + i];
        }

        return count == 0 ? "" : new string(letters);
    }

    /// <summary>The pieces between separators, without the empty ones.</summary>
    public static string[] Split(string text, char separator)
    {
        int count = 0;
        for (int i = 0; i < text.Length; i++)
        {
            count += text[i] != separator && (i == 0 || text[i - 1] == separator) ? 1 : 0;
        }

        var pieces = new string[count];
        for (int piece = 0, start = 0; piece < count;)
        {
            int end = text.IndexOf(separator, start);
            end = end < 0 ? text.Length : end;
            if (end > start)
            {
                pieces[piece++] = text.Substring(start, end - start);
            }

            start = end + 1;
        }

        return pieces;
    }

    /// <summary>The word at an index of a list such as "off|manual|auto", or "?" beyond it.</summary>
    public static string Choice(string choices, int index)
    {
        string[] words = Split(choices, '|');
        return index >= 0 && index < words.Length ? words[index] : "?";
    }

    /// <summary>The index of a word in a list such as "off|manual|auto", or -1.</summary>
    public static int IndexOfChoice(string choices, string word)
    {
        string[] words = Split(choices, '|');
        int index = words.Length - 1;
        while (index >= 0 && words[index] != word)
        {
            index--;
        }

        return index;
    }

    /// <summary>A whole number of one to nine digits, or -1.</summary>
    public static int ParseCount(string text)
    {
        int value = 0;
        for (int i = 0; i < text.Length; i++)
        {
            if (i == 9 || text[i] < '0' || text[i] > '9')
            {
                return -1;
            }

            value = value * 10 + (text[i] - '0');
        }

        return text.Length == 0 ? -1 : value;
    }

    /// <summary>A user's word in quotes, cut short so that a reply stays within a line.</summary>
    public static string Quote(string word) => "'" + (word.Length > MaxQuoted ? word.Substring(0, MaxQuoted) + "..." : word) + "'";

    public static bool StartsWith(string text, string prefix) =>
        text.Length >= prefix.Length && (prefix.Length == 0 || text.Substring(0, prefix.Length) == prefix);
}
