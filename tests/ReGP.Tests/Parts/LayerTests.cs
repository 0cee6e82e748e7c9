using System.Text.RegularExpressions;

namespace ReGP.Tests.Parts;

public sealed partial class LayerTests
{
    [Fact]
    public void EachFolderUsesOnlyThoseBeforeItInTheManual()
    {
        string[] order = [.. FolderRow().Matches(File.ReadAllText(Repository.PathOf("docs/architecture.md"))).Select(row => row.Groups[1].Value)];
        string root = Repository.PathOf("src/ReGP");
        Assert.Equal(Directory.GetDirectories(root).Select(Path.GetFileName).Except(["bin", "obj"]).Order(), order.Order());
        foreach ((int place, string folder) in order.Index())
        {
            // A later folder is reached by a using directive, or by a type's qualified name.
            IEnumerable<string> later = order[(place + 1)..].SelectMany(other => TypesIn(other).Select(type => $@"(?<!\w){other}\.{type}\b").Append($@"\bReGP\.{other}\b"));
            var reach = new Regex(string.Join("|", later.Append("(?!)")));
            IEnumerable<string> lines = Directory.GetFiles(Path.Combine(root, folder), "*.cs", SearchOption.AllDirectories).SelectMany(File.ReadLines);
            Assert.DoesNotContain(lines, line => !line.TrimStart().StartsWith("//", StringComparison.Ordinal) && reach.IsMatch(line));
        }
    }

    private static IEnumerable<string> TypesIn(string folder) => typeof(Model).Assembly.GetTypes().Where(type => type.Namespace == $"ReGP.{folder}" && !type.IsNested).Select(type => Regex.Escape(type.Name));

    [GeneratedRegex(@"^\| `(\w+)/` \|", RegexOptions.Multiline)]
    private static partial Regex FolderRow();
}
