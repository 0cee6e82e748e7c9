using System.Text.RegularExpressions;

namespace ReGP.Tests.Support;

/// <summary>The code in the manual.</summary>
internal static partial class Manual
{
    /// <summary>All the blocks of one language in a page, or in its section under a heading, as one text.</summary>
    public static string Code(string page, string language, string heading = null)
    {
        string text = File.ReadAllText(Repository.PathOf(page));
        text = heading is null ? text : text.Split($"\n## {heading}\n")[1].Split("\n## ")[0];
        string[] blocks = [.. Block().Matches(text).Where(block => block.Groups[1].Value == language).Select(block => block.Groups[2].Value)];
        Assert.NotEmpty(blocks);
        return string.Concat(blocks);
    }

    [GeneratedRegex(@"^```(\w+)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();
}
