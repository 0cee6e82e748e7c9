namespace ReGP.Space;

/// <summary>
/// The map between one variable's values and a coordinate from 0 to 1. Discrete values sit in the middle of their cells, so that a uniform
/// coordinate picks each as often. Values beyond the bounds, as earlier data may have, map beyond 0 and 1.
/// </summary>
internal abstract class Scale(Variable variable)
{
    /// <summary>The most that printing a value may move it, as a share of the variable's range.</summary>
    private const double PrintingError = 1e-5;

    /// <summary>The same for single precision, as a share of the value.</summary>
    private const double SingleError = 6e-8;

    public Variable Variable => variable;

    /// <summary>The number of values, infinite for a continuum.</summary>
    public abstract double Levels { get; }

    /// <summary>The width of the narrowest cell: zero for a continuum.</summary>
    public virtual double Spacing => 1 / Levels;

    /// <param name="variable">The variable.</param>
    /// <param name="dataWidth">The range of the data that will be told, which is all the scale that a fixed variable has.</param>
    public static Scale Of(Variable variable, double dataWidth = 0) => variable.Kind switch
    {
        _ when variable.Lower == variable.Upper => new FixedScale(variable, dataWidth),
        VariableKind.Integer or VariableKind.Category => new StepScale(variable, step: 1),
        VariableKind.Stepped => new StepScale(variable, variable.Step),
        VariableKind.Listed => new ListScale(variable),
        VariableKind.LogInteger => new LogIntegerScale(variable),

        // Bounds so close that their logarithms are equal are as good as linear.
        VariableKind.Log when Math.Log(variable.Upper) > Math.Log(variable.Lower) => new LogScale(variable, variable.Lower, variable.Upper),
        _ => new LinearScale(variable),
    };

    public abstract double ToUnit(double value);

    /// <summary>The smooth inverse of <see cref="ToUnit"/>, and its derivative.</summary>
    public abstract double Interpolate(double unit, out double slope);

    /// <summary>The value whose cell holds a coordinate.</summary>
    public virtual double FromUnit(double unit) => unit switch
    {
        <= 0 => variable.Lower,
        >= 1 => variable.Upper,
        _ => variable.Clamp(Interpolate(unit, out _)),
    };

    /// <summary>The variable's value that is nearest to a finite number.</summary>
    public double Nearest(double number) => Spacing > 0 ? FromUnit(ToUnit(variable.Clamp(number))) : variable.Clamp(number);

    /// <summary>The next discrete value above or below one, or that one if there is none.</summary>
    public virtual double Next(double value, int direction) => FromUnit(ToUnit(value) + (direction * Spacing));

    /// <summary>Whether printing or single precision could have made a number of one of the variable's values.</summary>
    public bool IsRounding(double rounded, double exact)
    {
        double error = Math.Abs(rounded - exact);
        if (variable.IsWhole)
        {
            return error == 0;
        }

        double range = variable.Kind == VariableKind.Log ? exact * (Math.Log(variable.Upper) - Math.Log(variable.Lower)) : variable.Upper - variable.Lower;
        bool isSingle = rounded == (float)rounded && error <= SingleError * Math.Abs(exact);
        return isSingle || error <= Math.Min(PrintingError, Spacing > 0 ? Spacing / 4 : 1) * range;
    }
}
