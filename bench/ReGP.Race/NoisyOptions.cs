using ReGP.Problems.Noisy;
using static ReGP.Cli.Commands.ToolCommand;

namespace ReGP.Race;

/// <summary>How much of the noisy race to run.</summary>
/// <param name="Dimensions">Each has a table.</param>
/// <param name="Suites">Each has a row.</param>
/// <param name="Contenders">Each has a column.</param>
/// <param name="Seeds">The instances of each function.</param>
/// <param name="Length">The evaluations for each variable.</param>
/// <param name="ByFunction">Whether each function has a row too.</param>
internal sealed record NoisyOptions(
    IReadOnlyList<int> Dimensions, IReadOnlyList<NoisySuite> Suites, IReadOnlyList<string> Contenders, IReadOnlyList<int> Seeds, int Length, bool ByFunction = false)
{
    private const int Instances = 10;

    public static NoisyOptions Full { get; } = new([5, 2, 10], NoisySuite.All, NoisyField.Usual, [.. Enumerable.Range(1, Instances)], NoisySuite.Checkpoints[^1]);

    public static NoisyOptions Smoke { get; } = new([2], [NoisySuite.Timing], NoisyField.Usual, [1], NoisySuite.Checkpoints[0]);

    /// <summary>These options, changed by arguments such as --dimensions 5.</summary>
    public NoisyOptions With(string[] arguments) => arguments switch
    {
        [] => this,
        [string name, string text, .. string[] rest] => Naming(name, () => With(name, text)).With(rest),
        [string name] => throw new ArgumentException($"{name} needs a value."),
    };

    private static int[] SeedRange(string text) => text.Split('-').Select(Whole(0, int.MaxValue - 1)).ToArray() switch
    {
        [int only] => [only],
        [int first, int last] when first <= last => [.. Enumerable.Range(first, last - first + 1)],
        _ => throw new FormatException($"'{text}' is not of the form FIRST-LAST."),
    };

    private static Func<string, T> OneOf<T>(IReadOnlyList<T> choices, Func<T, string> nameOf) => text => choices.Any(choice => nameOf(choice) == text)
        ? choices.First(choice => nameOf(choice) == text)
        : throw new FormatException($"'{text}' is not one of {string.Join(", ", choices.Select(nameOf))}.");

    private NoisyOptions With(string name, string text) => name switch
    {
        "--dimensions" => this with { Dimensions = ListOf(Whole(2, Limits.MaxObservations / NoisySuite.Checkpoints[^1]))(text) },
        "--suites" => this with { Suites = ListOf(OneOf(NoisySuite.All, suite => suite.Name))(text) },
        "--contenders" => this with { Contenders = ListOf(OneOf(NoisyField.Names, contender => contender))(text) },
        "--seeds" => this with { Seeds = SeedRange(text) },
        "--length" => this with { Length = OneOf(NoisySuite.Checkpoints, count => $"{count}")(text) },
        "--rows" => this with { ByFunction = OneOf(["suites", "functions"], rows => rows)(text) == "functions" },
        _ => throw new FormatException("The noisy race takes --dimensions, --suites, --contenders, --seeds, --length and --rows."),
    };
}
