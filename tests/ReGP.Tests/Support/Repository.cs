using System.Globalization;
using System.Text.Json;

namespace ReGP.Tests.Support;

/// <summary>Files of the checkout that tests read.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    public static string Data(string relative) => PathOf("tests/ReGP.Tests/Data/" + relative);

    public static JsonElement Oracle(string name) => JsonDocument.Parse(File.ReadAllText(Data($"oracle/{name}.json"))).RootElement;

    public static (double[] Points, double[] Values) OracleData(string name)
    {
        double[][] rows = [.. File.ReadLines(Data($"oracle/fits/{name}.csv")).Skip(1).Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray())];
        return ([.. rows.SelectMany(row => row[..^1])], [.. rows.Select(row => row[^1])]);
    }

    public static double Number(this JsonElement element) => double.Parse(element.ToString(), CultureInfo.InvariantCulture);

    public static double Number(this JsonElement element, string name) => element.GetProperty(name).Number();

    public static double? Optional(this JsonElement element, string name) => element.GetProperty(name).ValueKind == JsonValueKind.Null ? null : element.Number(name);

    /// <summary>The numbers of a list, or of a list of lists.</summary>
    public static double[] Numbers(this JsonElement element, string name) => [.. Flatten(element.GetProperty(name))];

    public static Interval[] Intervals(this JsonElement element, string name) => [.. element.Numbers(name).Chunk(2).Select(ends => new Interval(ends[0], ends[1]))];

    private static IEnumerable<double> Flatten(JsonElement element) => element.ValueKind == JsonValueKind.Array ? element.EnumerateArray().SelectMany(Flatten) : [element.Number()];

    private static string FindRoot(string folder) => File.Exists(Path.Combine(folder, "ReGP.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder));
}
