namespace Dwell.Runtime.Text;

/// <summary>Finds the known name nearest to a mistyped one.</summary>
public sealed class Suggestion(string typed)
{
    private const int LongestName = 40;

    private string? _best;
    private int _distance = typed.Length <= 4 ? 2 : 3;

    /// <summary>"; did you mean 'NAME'?", or nothing when no name was near.</summary>
    public string Hint => _best == null ? "" : "; did you mean '" + _best + "'?";

    public void Consider(string name)
    {
        int gap = name.Length - typed.Length;
        if (typed.Length > LongestName || gap >= _distance || -gap >= _distance)
        {
            return;
        }

        int distance = Distance(name, 0, 0, _distance);
        if (distance < _distance)
        {
            _distance = distance;
            _best = name;
        }
    }

    /// <summary>Insertions, deletions, changes and swaps between the two tails, counted no further than the limit.</summary>
    private int Distance(string name, int i, int j, int limit)
    {
        while (i < typed.Length && j < name.Length && typed[i] == name[j])
        {
            i++;
            j++;
        }

        if (i == typed.Length || j == name.Length)
        {
            return typed.Length - i + name.Length - j;
        }

        if (limit <= 1)
        {
            return 1;
        }

        bool swapped = i + 1 < typed.Length && j + 1 < name.Length && typed[i] == name[j + 1] && typed[i + 1] == name[j];
        int step = swapped ? 2 : 1;
        int changed = Distance(name, i + step, j + step, limit - 1);
        int extra = Distance(name, i + 1, j, limit - 1);
        int missing = Distance(name, i, j + 1, limit - 1);
        int least = changed < extra ? changed : extra;
        return 1 + (least < missing ? least : missing);
    }
}
