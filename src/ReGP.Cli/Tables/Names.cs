namespace ReGP.Cli.Tables;

/// <summary>The names of columns and of choices.</summary>
internal static class Names
{
    /// <summary>A message lists this many, and counts the rest.</summary>
    private const int MostListed = 12;

    /// <summary>The places of a name, in any Unicode form. Case counts only if some name has the same.</summary>
    public static int[] Matches(IReadOnlyList<string> names, string name)
    {
        string wanted = name.Normalize();
        int[] Under(StringComparison comparison) => [.. Enumerable.Range(0, names.Count).Where(j => wanted.Equals(names[j].Normalize(), comparison))];

        return Under(StringComparison.Ordinal) is { Length: > 0 } exact ? exact : Under(StringComparison.OrdinalIgnoreCase);
    }

    public static string Quote(IEnumerable<string> names) => List(names.Select(name => $"'{name}'"));

    public static string List<T>(IEnumerable<T> items)
    {
        T[] all = [.. items];
        return string.Join(", ", all.Take(MostListed)) + (all.Length > MostListed ? $" and {all.Length - MostListed} more" : "");
    }
}
