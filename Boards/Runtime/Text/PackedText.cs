namespace Dwell.Runtime.Text;

/// <summary>
/// In an image, tools/Shrink lets characters that no sentence uses stand for common pairs. It unpacks every sentence
/// where it is loaded, except a parameter's help, which is loaded often and seldom read.
/// </summary>
public static class PackedText
{
    public const int MaxLength = 200;

    /// <summary>Plain text comes back as it is.</summary>
    public static string Unpack(string text)
    {
        string pairs = Pairs();
        if (pairs.Length == 0)
        {
            return text;
        }

        var letters = new char[MaxLength];
        int length = 0;
        foreach (char code in text.ToCharArray())
        {
            length = Put(code, pairs, letters, length);
        }

        return new string(letters, 0, length);
    }

    /// <summary>The shrinker puts its table here: for each ASCII code, the two that it stands for, or itself twice.</summary>
    private static string Pairs() => "";

    private static int Put(char code, string pairs, char[] letters, int length)
    {
        char first = pairs[2 * code];
        if (first != code)
        {
            return Put(pairs[2 * code + 1], pairs, letters, Put(first, pairs, letters, length));
        }

        letters[length] = code;
        return length + 1;
    }
}
