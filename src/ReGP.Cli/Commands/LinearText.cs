using System.Text.RegularExpressions;

namespace ReGP.Cli.Commands;

/// <summary>Reads a linear relation between named variables, such as <c>a + 2*b &lt;= 10</c>. A name may hold any character, so the longest that fits is taken.</summary>
internal sealed partial class LinearText
{
    private readonly string _text;
    private readonly IReadOnlyList<string> _names;
    private readonly double[] _coefficients;
    private double _constant;
    private string _rest;

    private LinearText(string text, IReadOnlyList<string> names)
    {
        _text = text;
        _names = names;
        _coefficients = new double[names.Count];
        _rest = text.Normalize().Trim();
    }

    public static LinearConstraint Parse(string text, IReadOnlyList<string> names) => new LinearText(text, names).ReadRelation();

    [GeneratedRegex(@"^([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")]
    private static partial Regex LeadingNumber();

    /// <summary>Everything is moved to the left, and the constant then to the right.</summary>
    private LinearConstraint ReadRelation()
    {
        ReadSum(side: 1);
        string relation = Array.Find(["<=", ">=", "==", "="], Take) ?? throw Unexpected("+, -, <=, >= or =");
        ReadSum(side: -1);
        if (_rest.Length > 0)
        {
            throw Unexpected("+, - or its end");
        }

        double lower = relation == "<=" ? double.NegativeInfinity : -_constant;
        double upper = relation == ">=" ? double.PositiveInfinity : -_constant;
        return new LinearConstraint(_coefficients, lower, upper);
    }

    private void ReadSum(double side)
    {
        for (double? sign = TakeSign() ?? 1; sign is not null; sign = TakeSign())
        {
            ReadTerm(side * sign.Value);
        }
    }

    private void ReadTerm(double factor)
    {
        string number = LeadingNumber().Match(_rest).Value;
        if (number.Length > (NextName() is int longest ? _names[longest].Length : 0))
        {
            _ = Take(number);
            factor *= ToolCommand.Number(number);
            if (!Take("*") && NextName() is null)
            {
                _constant += factor;
                return;
            }
        }

        int variable = NextName() ?? throw Unexpected($"a number or one of {string.Join(", ", _names.Select(name => $"'{name}'"))}");
        _ = Take(_names[variable]);
        _coefficients[variable] += factor;
    }

    private int? NextName() => Enumerable.Range(0, _names.Count)
        .Where(j => _rest.StartsWith(_names[j], StringComparison.Ordinal))
        .OrderByDescending(j => _names[j].Length)
        .Cast<int?>()
        .FirstOrDefault();

    private double? TakeSign()
    {
        if (Take("+"))
        {
            return 1;
        }

        return Take("-") ? -1 : null;
    }

    private bool Take(string token)
    {
        bool isNext = _rest.StartsWith(token, StringComparison.Ordinal);
        _rest = isNext ? _rest[token.Length..].TrimStart() : _rest;
        return isNext;
    }

    private FormatException Unexpected(string expected) => new($"'{_text}' needs {expected} {(_rest.Length > 0 ? $"before '{_rest}'" : "at its end")}.");
}
