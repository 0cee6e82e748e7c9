using System.Text.RegularExpressions;
using ReGP.Cli.Tables;

namespace ReGP.Cli.Running;

/// <summary>The numbers of a run, with NaN for any that it did not give, and why it counts as failed.</summary>
internal sealed record Reading(double[] Outputs, double[] Variances, string? Failure);

/// <summary>Reads a run's outputs, and then any variances: in order from its last line, or else by their names.</summary>
internal sealed class OutputReader
{
    private const int LongestQuote = 100;

    private readonly string[] _outputs;
    private readonly string? _wallTime;
    private readonly int _varianceCount;

    /// <summary>The outputs that the program is to print, and then the variances.</summary>
    private readonly string[] _names;
    private readonly Regex _namedValue;

    /// <param name="outputs">The names of the outputs.</param>
    /// <param name="variances">Those of the variances of the first ones.</param>
    /// <param name="wallTime">The output that is measured and not printed, if there is one.</param>
    public OutputReader(string[] outputs, string[] variances, string? wallTime)
    {
        _outputs = outputs;
        _wallTime = wallTime;
        _varianceCount = variances.Length;
        _names = [.. outputs.Where(name => name != wallTime), .. variances];
        _namedValue = Printed.PatternFor([.. outputs, .. variances]);
    }

    private int PrintedOutputs => _names.Length - _varianceCount;

    public Printed NewStream() => new(_names, _namedValue);

    public Reading Failed(string cause) => new([.. _outputs.Select(_ => double.NaN)], [.. Enumerable.Repeat(double.NaN, _varianceCount)], cause);

    /// <summary>Reads a run that ended well. A name that is not in its standard output may be in its standard error, where logs go.</summary>
    public Reading Read(Printed output, Printed errors, double seconds)
    {
        bool HasAllNumbers(string? line) => line is not null && Printed.NumbersIn(line)?.Length == _names.Length;

        if (_names.Length == 0)
        {
            return Checked([], seconds, "");
        }

        if (HasAllNumbers(output.LastLine))
        {
            return Checked(Printed.NumbersIn(output.LastLine!)!, seconds, Quoted(output.LastLine!));
        }

        string?[] named = [.. _names.Select(name => output.ValueOf(name) ?? errors.ValueOf(name))];
        if (named.Any(value => value is not null))
        {
            return ByName(named, seconds);
        }

        return HasAllNumbers(output.OnlyLineOfNumbers) ? Checked(Printed.NumbersIn(output.OnlyLineOfNumbers!)!, seconds, "its line of numbers") : Failed(WhyNot(output.LastLine));
    }

    private static string Quoted(string line) => $"its last line, '{(line.Length > LongestQuote ? line[..LongestQuote] + "..." : line)}',";

    /// <summary>A unit such as ms or k may change from run to run, so only those of a share and of seconds may touch the number.</summary>
    private static double? NumberIn(string? value) =>
        value is null || value.Equals("none", StringComparison.OrdinalIgnoreCase) ? double.NaN : Printed.Number(value.EndsWith('%') || value.EndsWith('s') ? value[..^1] : value);

    private Reading ByName(string?[] values, double seconds)
    {
        string[] missing = [.. _names[..PrintedOutputs].Where((_, i) => values[i] is null)];
        if (missing.Length > 0)
        {
            return Failed($"it printed no number for {Names.Quote(missing)}");
        }

        // A comma may be a decimal mark, even before three digits.
        int odd = Array.FindIndex(values, value => NumberIn(value) is null || value?.Contains(',', StringComparison.Ordinal) == true);
        return odd >= 0 ? Failed($"its '{_names[odd]}' is '{values[odd]}', which is not a plain number") : Checked([.. values.Select(NumberIn).OfType<double>()], seconds, "its output");
    }

    private string WhyNot(string? lastLine)
    {
        if (lastLine is null)
        {
            return "it printed nothing";
        }

        string flags = _varianceCount > 0 ? "--objective, --constraint and --noise-column" : "--objective and --constraint";
        return Printed.NumbersIn(lastLine) is double[] numbers
            ? $"{Quoted(lastLine)} has {numbers.Length} number(s), and {flags} call for {_names.Length}"
            : $"{Quoted(lastLine)} is not numbers, and it printed no '{_names[0]}: NUMBER' (--objective says which name to look for)";
    }

    private Reading Checked(double[] numbers, double seconds, string source)
    {
        double[] variances = numbers[PrintedOutputs..];
        if (variances.Any(variance => variance is < 0 or > Limits.LargestValue))
        {
            return Failed($"{source} has a variance that is negative or infinite");
        }

        var printed = new Queue<double>(numbers);
        double[] outputs = [.. _outputs.Select(name => name == _wallTime ? seconds : printed.Dequeue())];
        return new Reading(outputs, variances, outputs.All(double.IsFinite) ? null : $"{source} has a number that is not finite");
    }
}
