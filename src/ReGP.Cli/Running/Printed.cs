using System.Text.Json;
using System.Text.RegularExpressions;
using ReGP.Cli.Tables;

namespace ReGP.Cli.Running;

/// <summary>What may be a result in one of a program's streams: the last value under each name, and its lines of bare numbers.</summary>
internal sealed partial class Printed(IReadOnlyList<string> names, Regex namedValue)
{
    private readonly Dictionary<string, string> _exact = [];
    private readonly Dictionary<string, string> _inAnyCase = new(StringComparer.OrdinalIgnoreCase);
    private int _linesOfNumbers;

    public string? LastLine { get; private set; }

    /// <summary>Null if there are none, or several.</summary>
    public string? OnlyLineOfNumbers { get; private set; }

    /// <summary>
    /// Finds <c>name: value</c>, <c>name=value</c> and <c>"name": value</c>, where the name is not the end of a longer one such as val_loss.
    /// The value is all that could belong to a number, so that 0,3 or 1:23 is refused, and not read as its first part.
    /// </summary>
    public static Regex PatternFor(IEnumerable<string> names) => new(
        $"""(?<!\w|\w[-./@])(?<name>{string.Join("|", names.Select(Regex.Escape))})["']?\s*[:=]\s*["']?(?<value>[-+\u2212]?(\.?[0-9]([\w%]|[-+.,:/](?=[0-9])|\.(?=[ed]))*|(nan|inf|infinity|null|none)\b))""",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture);

    /// <summary>Null if it is not one. Fortran writes D for the E of an exponent.</summary>
    public static double? Number(string word) => CellNumber.Parse(FortranExponent().Replace(word, "E"), '.');

    /// <summary>Null unless the line has numbers and nothing else.</summary>
    public static double[]? NumbersIn(string line)
    {
        string[] words = line.Split([' ', '\t', ',', ';'], StringSplitOptions.RemoveEmptyEntries);
        double[] numbers = [.. words.Select(Number).TakeWhile(number => number is not null).OfType<double>()];
        return numbers.Length == words.Length ? numbers : null;
    }

    /// <summary>The text of the last value under a name. Case counts only if the name was printed with the same.</summary>
    public string? ValueOf(string name)
    {
        bool hasTwin = names.Any(other => other != name && other.Equals(name, StringComparison.OrdinalIgnoreCase));
        return _exact.GetValueOrDefault(name) ?? (hasTwin ? null : _inAnyCase.GetValueOrDefault(name));
    }

    public void Read(string line)
    {
        LastLine = line;
        if (_linesOfNumbers <= 1 && NumbersIn(line) is not null)
        {
            OnlyLineOfNumbers = ++_linesOfNumbers == 1 ? line : null;
        }

        foreach (Match match in namedValue.Matches(line))
        {
            Keep(match.Groups["name"].Value, match.Groups["value"].Value);
        }

        if (line is ['{', .., '}'])
        {
            ReadJson(line);
        }
    }

    [GeneratedRegex("(?<=[0-9.])[dD](?=[-+]?[0-9]+$)")]
    private static partial Regex FortranExponent();

    /// <summary>An object's own fields win over those of the objects within it, and their names may have escapes.</summary>
    private void ReadJson(string line)
    {
        try
        {
            using var json = JsonDocument.Parse(line);
            foreach (JsonProperty field in json.RootElement.EnumerateObject().Where(field => field.Value.ValueKind is JsonValueKind.Number or JsonValueKind.Null))
            {
                Keep(field.Name, field.Value.GetRawText());
            }
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            // Such as Python's NaN, or its single quotes. What the pattern found stands.
        }
    }

    private void Keep(string name, string value)
    {
        if (names.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            _exact[name] = value;
            _inAnyCase[name] = value;
        }
    }
}
