using ReGP.Modeling;
using ReGP.Numerics;

namespace ReGP.Space;

/// <summary>
/// The user's variables, and the unit box in which the models see them. A fixed variable has no coordinate. A category has one for each
/// choice, of which the chosen one is hot and the others are cold, so that all choices are equally far apart. A variable that is absent
/// rests in the middle of its coordinate, or is cold in them all, so that it sets no two points apart.
/// </summary>
internal sealed class SearchSpace : IUnitBox
{
    /// <summary>They lie as far apart as the two values of an integer that has no others.</summary>
    public const double Hot = 0.75, Cold = 0.25;

    private const double Middle = 0.5;

    /// <summary>The <see cref="Grain"/>, as a share of the box's diagonal.</summary>
    private const double GrainShare = 0.005;

    private readonly Variable[] _variables;
    private readonly Interval[] _dataBounds;
    private readonly Scale[] _scales;

    // The coordinates of each variable, and the variable of each coordinate.
    private readonly (int First, int Count)[] _blocks;
    private readonly int[] _owners;
    private readonly double[] _spacing;
    private readonly int[] _choices;
    private readonly int[] _discrete;

    /// <param name="variables">The variables.</param>
    /// <param name="dataBounds">For each, the values that may be told beside those within its bounds. Empty if there are none.</param>
    public SearchSpace(ReadOnlySpan<Variable> variables, ReadOnlySpan<Interval> dataBounds = default)
    {
        Check.That(!variables.IsEmpty, nameof(variables), $"There are no variables.");
        Check.That(variables.Length <= Limits.MaxVariables, nameof(variables), $"There are {variables.Length} variables, and the limit is {Limits.MaxVariables}.");
        Check.That(dataBounds.IsEmpty || dataBounds.Length == variables.Length, null, $"DataBounds has {dataBounds.Length} ranges, and there are {variables.Length} variables.");
        _variables = variables.ToArray();
        _dataBounds = new Interval[Dimension];
        _scales = new Scale[Dimension];
        for (int j = 0; j < Dimension; j++)
        {
            _dataBounds[j] = Widen(j, dataBounds.IsEmpty ? null : dataBounds[j]);
            _scales[j] = Scale.Of(_variables[j], _dataBounds[j].Upper - _dataBounds[j].Lower);
        }

        double coordinates = Enumerable.Range(0, Dimension).Sum(CoordinatesOf);
        Check.That(coordinates <= Limits.MaxVariables, nameof(variables), $"With each choice of a category as one, there are {coordinates} variables, and the limit is {Limits.MaxVariables}.");

        // If all are fixed, the first keeps a coordinate, so that the box is never empty.
        _owners = [.. Enumerable.Range(0, Dimension).SelectMany(j => Enumerable.Repeat(j, (int)CoordinatesOf(j))).DefaultIfEmpty(0)];
        _blocks = [.. Enumerable.Range(0, Dimension).Select(j => (Math.Max(0, Array.IndexOf(_owners, j)), _owners.Count(owner => owner == j)))];
        _choices = [.. Enumerable.Range(0, FreeDimension).Where(k => BlockOf(k).Count > 1)];
        _spacing = [.. _owners.Select(j => _blocks[j].Count > 1 ? 1 : _scales[j].Spacing)];
        _discrete = [.. Enumerable.Range(0, FreeDimension).Where(k => _spacing[k] > 0)];
        Grain = GrainShare * Math.Sqrt(FreeDimension);
        Window = new Window(_scales);
        Conditions = new Conditions(_scales);
        Admission = new Admission(_scales, _dataBounds, Conditions, takesOutsiders: !dataBounds.IsEmpty);
        FreeVariables = Math.Max(1, Conditions.MostTogether);
    }

    public ReadOnlySpan<Variable> Variables => _variables;

    public int Dimension => _variables.Length;

    /// <summary>The number of coordinates.</summary>
    public int FreeDimension => _owners.Length;

    /// <summary>The most variables that exist together and are not fixed, and at least one.</summary>
    public int FreeVariables { get; }

    /// <summary>The part of the bounds that is open now. Every point that is snapped, or made of coordinates, lies in it.</summary>
    public Window Window { get; }

    public Conditions Conditions { get; }

    public Admission Admission { get; }

    /// <summary>At least the number of points in the window, and infinite for a continuum.</summary>
    public double Size
    {
        get
        {
            double size = 1;
            for (int j = 0; j < Dimension; j++)
            {
                size *= Window[j].Lower == Window[j].Upper || !Conditions.CanExist(j, Window.Held) ? 1 : _scales[j].Levels;
            }

            return size;
        }
    }

    /// <summary>The distance between neighbouring values of each coordinate: zero if it is continuous. A choice has 1, so that a move of that size can make it the hottest.</summary>
    public ReadOnlySpan<double> Spacing => _spacing;

    /// <summary>The variable of each coordinate.</summary>
    public ReadOnlySpan<int> Owners => _owners;

    public bool HasDiscrete => _discrete.Length > 0;

    /// <summary>The coordinates that stand for a choice of a category.</summary>
    public ReadOnlySpan<int> Choices => _choices;

    /// <summary>The finest detail that a search of the whole box attends to. Anything finer is a local search's business.</summary>
    public double Grain { get; }

    public Scale ScaleOf(int variable) => _scales[variable];

    /// <summary>That of the variable to which a coordinate belongs.</summary>
    public Scale ScaleAlong(int coordinate) => _scales[_owners[coordinate]];

    /// <summary>The coordinates that belong to the same variable as one.</summary>
    public (int First, int Count) BlockOf(int coordinate) => _blocks[_owners[coordinate]];

    /// <summary>The least and the greatest that a coordinate of a valid point can be.</summary>
    public Interval Extent(int coordinate)
    {
        Scale scale = ScaleAlong(coordinate);
        return BlockOf(coordinate).Count > 1 ? new(Cold, Hot) : new(scale.ToUnit(scale.FromUnit(0)), scale.ToUnit(scale.FromUnit(1)));
    }

    /// <summary>The values of a coordinate that the window leaves.</summary>
    public Interval Allowed(int coordinate)
    {
        int j = _owners[coordinate];
        (double lower, double upper) = Window[j];
        if (lower == _variables[j].Lower && upper == _variables[j].Upper)
        {
            return new Interval(0, 1);
        }

        double warmth = Warmth(lower - _variables[j].Lower == coordinate - _blocks[j].First);
        return _blocks[j].Count > 1 ? new Interval(warmth, warmth) : new Interval(_scales[j].ToUnit(lower), _scales[j].ToUnit(upper));
    }

    /// <summary>How far a point lies outside the window. Zero if rounding could explain it.</summary>
    public double DistanceFromWindow(ReadOnlySpan<double> unit)
    {
        double squares = 0;
        for (int k = 0; k < _owners.Length && Window.IsNarrowed; k++)
        {
            double excess = Allowed(k).Excess(unit[k]);
            squares += excess > Geometry.SamePoint && !IsAbsent(_owners[k], unit) ? excess * excess : 0;
        }

        return Math.Sqrt(squares);
    }

    /// <summary>The squared distance of two points, which is given, but at least that of a <see cref="Grain"/> where an integer differs: a local search may be unable to change it.</summary>
    public double SquaredSeparation(ReadOnlySpan<double> a, ReadOnlySpan<double> b, double square)
    {
        foreach (int k in square < Grain * Grain ? _discrete : [])
        {
            if (a[k] != b[k])
            {
                return Grain * Grain;
            }
        }

        return square;
    }

    /// <summary>Whether a variable does not exist at a point of the unit box.</summary>
    public bool IsAbsent(int variable, ReadOnlySpan<double> unit) =>
        _variables[variable].Parent is int parent && (IsAbsent(parent, unit) || !Conditions.Allows(variable, ValueOf(parent, unit)));

    /// <summary>A choice beyond a category's bounds is cold in every coordinate.</summary>
    public void ToUnit(ReadOnlySpan<double> point, Span<double> unit)
    {
        for (int k = 0; k < _owners.Length; k++)
        {
            int j = _owners[k];
            (int first, int count) = _blocks[j];
            unit[k] = !Conditions.Exists(j, point) ? RestOf(j) : count == 1 ? _scales[j].ToUnit(point[j]) : Warmth(point[j] - _variables[j].Lower == k - first);
        }
    }

    public void FromUnit(ReadOnlySpan<double> unit, Span<double> point)
    {
        ValuesAt(unit, point);
        Conditions.Blank(point);
    }

    /// <summary>The same, but an absent variable has the value that it would have if it existed.</summary>
    public void ValuesAt(ReadOnlySpan<double> unit, Span<double> point)
    {
        for (int j = 0; j < Dimension; j++)
        {
            point[j] = ValueOf(j, unit);
        }
    }

    /// <summary>The user's numbers as if they could take any value, and their derivative in each coordinate. A category has no number, and counts as its first choice.</summary>
    public void Interpolate(ReadOnlySpan<double> unit, Span<double> point, Span<double> slopes)
    {
        slopes.Clear();
        for (int j = 0; j < Dimension; j++)
        {
            (int first, int count) = _blocks[j];
            point[j] = count == 1 ? _scales[j].Interpolate(unit[first], out slopes[first]) : _variables[j].Lower;
        }
    }

    /// <summary>Moves a point into the window, its discrete values to the middle of their cells, each category to its hottest choice, and absent variables to rest.</summary>
    public void Snap(Span<double> unit)
    {
        for (int k = 0; k < _owners.Length && Window.IsNarrowed; k++)
        {
            (double lower, double upper) = Allowed(k);
            unit[k] = Math.Clamp(unit[k], lower, upper);
        }

        for (int k = 0; k < _spacing.Length; k++)
        {
            if (_spacing[k] == 0)
            {
                unit[k] = Math.Clamp(unit[k], 0, 1);
            }
            else if (BlockOf(k).First == k)
            {
                RoundBlock(k, unit, unit);
            }
        }

        RestAbsent(unit);
    }

    /// <summary>Writes what the point will be once the user's coordinates have rounded it.</summary>
    public void Round(ReadOnlySpan<double> unit, Span<double> rounded)
    {
        for (int k = 0; k < _owners.Length; k += BlockOf(k).Count)
        {
            RoundBlock(k, unit, rounded);
        }

        RestAbsent(rounded);
    }

    /// <summary>Makes one of the <see cref="Choices"/> its category's.</summary>
    public void Choose(int coordinate, Span<double> unit)
    {
        (int first, int count) = BlockOf(coordinate);
        unit.Slice(first, count).Fill(Cold);
        unit[coordinate] = Hot;
    }

    /// <summary>Lets each category's first coordinate alone pick its choice, so that a Latin hypercube has every choice equally often.</summary>
    public void Stratify(Span<double> design)
    {
        for (int at = 0; at < design.Length; at += FreeDimension)
        {
            Span<double> unit = design.Slice(at, FreeDimension);
            foreach ((int first, int count) in _blocks)
            {
                if (count > 1)
                {
                    Choose(first + Math.Min((int)(unit[first] * count), count - 1), unit);
                }
            }
        }
    }

    /// <summary>Moves a snapped point of a finite space to the next, as an odometer does.</summary>
    public void Advance(Span<double> unit)
    {
        Span<double> point = stackalloc double[Dimension];
        FromUnit(unit, point);
        bool carry = true;
        for (int j = Dimension - 1; j >= 0; j--)
        {
            // The last variable turns fastest, so a child has had all its values before its parent moves.
            if (double.IsNaN(point[j]))
            {
                point[j] = Window[j].Lower;
            }
            else if (carry)
            {
                double next = _scales[j].Next(point[j], direction: 1);
                carry = next == point[j] || point[j] == Window[j].Upper;
                point[j] = carry ? Window[j].Lower : next;
            }
        }

        ToUnit(point, unit);
    }

    private static double Warmth(bool isChosen) => isChosen ? Hot : Cold;

    private static int Hottest(ReadOnlySpan<double> block)
    {
        int hottest = 0;
        for (int k = 1; k < block.Length; k++)
        {
            hottest = block[k] > block[hottest] ? k : hottest;
        }

        return hottest;
    }

    private double RestOf(int variable) => _blocks[variable].Count > 1 ? Cold : Middle;

    private double ValueOf(int variable, ReadOnlySpan<double> unit)
    {
        (int first, int count) = _blocks[variable];
        double value = count > 1 ? _variables[variable].Lower + Hottest(unit.Slice(first, count)) : _scales[variable].FromUnit(count == 1 ? unit[first] : 0);
        return Window.IsNarrowed ? Math.Clamp(value, Window[variable].Lower, Window[variable].Upper) : value;
    }

    private void RestAbsent(Span<double> unit)
    {
        foreach (int child in Conditions.Children)
        {
            if (IsAbsent(child, unit))
            {
                unit.Slice(_blocks[child].First, _blocks[child].Count).Fill(RestOf(child));
            }
        }
    }

    private void RoundBlock(int first, ReadOnlySpan<double> unit, Span<double> rounded)
    {
        int count = BlockOf(first).Count;
        Scale scale = ScaleAlong(first);
        if (count > 1)
        {
            Choose(first + Hottest(unit.Slice(first, count)), rounded);
        }
        else
        {
            rounded[first] = scale.ToUnit(scale.FromUnit(unit[first]));
        }
    }

    private Interval Widen(int index, Interval? data)
    {
        Variable variable = _variables[index];
        (double lower, double upper) = data ?? new Interval(variable.Lower, variable.Upper);
        Check.That(lower <= upper && upper - lower <= Limits.LargestValue, null, $"The data bounds of variable {index + 1} must be finite and in order, not {data}.");
        Check.That(!variable.IsLogScaled || lower > 0, null, $"Variable {index + 1} is log-scaled, so its data must be positive, not {lower}.");
        return new Interval(Math.Min(lower, variable.Lower), Math.Max(upper, variable.Upper));
    }

    /// <summary>Two choices need only one coordinate, unless the data hold a third. A fixed variable needs one if the data vary it.</summary>
    private double CoordinatesOf(int index)
    {
        double levels = _scales[index].Levels;
        double dataWidth = _dataBounds[index].Upper - _dataBounds[index].Lower;
        if (_variables[index].Kind == VariableKind.Category && levels > 1 && dataWidth > 1)
        {
            return levels;
        }

        return dataWidth > 0 ? 1 : 0;
    }
}
