namespace ReGP.Race;

/// <summary>Markdown tables on standard output, a row at a time, since a race is long.</summary>
internal static class Table
{
    public static void Start(string title, string[] columns)
    {
        Console.WriteLine();
        Row(title, columns);
        Row("---", [.. columns.Select(_ => "---:")]);
    }

    public static void Row(string title, string[] cells) => Console.WriteLine($"| {title} | {string.Join(" | ", cells)} |");
}
