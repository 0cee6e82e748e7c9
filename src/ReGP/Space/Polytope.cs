using ReGP.Numerics;

namespace ReGP.Space;

/// <summary>The points of the box that meet the linear constraints. They are flat in the user's coordinates, so it works in those.</summary>
internal sealed class Polytope
{
    /// <summary>A sum may miss its range by this share of the size of its terms, as rounding makes one for an equality do.</summary>
    private const double Rounding = 1e-13;

    /// <summary>Where it can, a suggestion keeps this share inside an inequality, so that it holds in any order of summing.</summary>
    private const double Margin = 1e-12;

    /// <summary>A point that was told may have been printed, which moves each variable by up to this share of its range.</summary>
    private const double PrintingError = 1e-5;

    /// <summary>The same for an equality, which no recorded mixture meets exactly: its shares were weighed, and rounded to a few digits.</summary>
    private const double WeighingError = 1e-3;

    private readonly SearchSpace _space;
    private readonly LinearConstraint[] _constraints;
    private readonly Projection _projection;

    // For each constraint: how far its sum varies over the box, and how large its terms can be.
    private readonly double[] _spans;
    private readonly double[] _sizes;

    // For each constraint, over its span: its coefficients times the variables' widths, and that of each coordinate's variable.
    private readonly double[][] _byWidth;
    private readonly double[][] _byCoordinate;

    private readonly double[] _point;
    private readonly double[] _terms;
    private readonly double[] _slopes;
    private readonly double[] _move;
    private readonly double[] _lower;
    private readonly double[] _upper;

    public Polytope(SearchSpace space, LinearConstraint[] constraints)
    {
        _space = space;
        for (int i = 0; i < constraints.Length; i++)
        {
            Validate(constraints[i], number: i + 1);
        }

        _constraints = [.. constraints.Where(ExcludesSomething)];
        _projection = new Projection(constraints.Length + space.Dimension, space.Dimension);
        _point = new double[space.Dimension];
        _terms = new double[space.Dimension];
        _slopes = new double[space.FreeDimension];
        _move = new double[space.Dimension];
        _lower = new double[space.Dimension];
        _upper = new double[space.Dimension];
        _spans = [.. _constraints.Select(constraint => SumOver(constraint, (weight, variable) => Math.Abs(weight) * (variable.Upper - variable.Lower))).Select(span => span > 0 ? span : 1)];
        _sizes = [.. _constraints.Select(SizeOf)];
        _byWidth = [.. _constraints.Select((constraint, i) => constraint.Coefficients.ToArray().Select((weight, j) => weight * Width(j) / _spans[i]).ToArray())];
        _byCoordinate = [.. _constraints.Select((constraint, i) => Array.ConvertAll(space.Owners.ToArray(), j => constraint.Coefficients[j] / _spans[i]))];
    }

    /// <summary>The constraints that exclude some point of the box. The others are dropped.</summary>
    public int Count => _constraints.Length;

    /// <summary>A constraint's range, in the unit of <see cref="Sum"/>.</summary>
    public Interval Range(int index) => new(_constraints[index].Range.Lower / _spans[index], _constraints[index].Range.Upper / _spans[index]);

    /// <summary>Takes the point of each later <see cref="Sum"/>, until another call moves it.</summary>
    public void Place(ReadOnlySpan<double> unit) => _space.Interpolate(unit, _point, _slopes);

    /// <summary>A constraint's sum over how far that varies, and its gradient in the unit box.</summary>
    public double Sum(int index, Span<double> gradient)
    {
        Vectors.Multiply(_slopes, _byCoordinate[index], gradient);
        return Vectors.Dot(_constraints[index].Coefficients, _point) / _spans[index];
    }

    /// <summary>Whether one of the user's points meets them all, to rounding.</summary>
    public bool Holds(ReadOnlySpan<double> point) => IsInside(Terms(point), margin: 0);

    /// <summary>How far a point that was told lies outside, in box widths. Zero if rounding could explain it.</summary>
    public double Breach(ReadOnlySpan<double> point)
    {
        point = Terms(point);
        double breach = 0;
        for (int i = 0; i < Count; i++)
        {
            double excess = _constraints[i].Range.Excess(Vectors.Dot(_constraints[i].Coefficients, point)) - (Rounding * _sizes[i]);
            double error = _constraints[i].Range.Lower == _constraints[i].Range.Upper ? WeighingError : PrintingError;
            breach += excess > error * _spans[i] ? excess / _spans[i] : 0;
        }

        return breach;
    }

    /// <summary>Whether no point of the window meets them all, even if integers could take any value.</summary>
    public bool IsEmpty()
    {
        OpenBounds();
        _lower.CopyTo(_point, 0);
        return !Project(margin: 0);
    }

    /// <summary>Moves a point to a near one that is inside, with valid coordinates. False if it finds none, as integers can cause.</summary>
    public bool Enter(Span<double> unit)
    {
        _space.Snap(unit);
        _space.ValuesAt(unit, _point);
        if (IsInside(_point, Margin))
        {
            return true;
        }

        OpenBounds();
        if (_space.HasDiscrete && (!Project(margin: 0) || !RoundIntegers()))
        {
            return false;
        }

        // Equalities that repeat one another need slack, and inequalities that amount to an equality leave no room for the margin.
        _ = Project(Margin, slack: 0) || Project(Margin) || Project(margin: 0);
        _space.ToUnit(_point, unit);
        _space.ValuesAt(unit, _point);
        return Holds(_point);
    }

    private void Validate(LinearConstraint constraint, int number)
    {
        ReadOnlySpan<double> coefficients = constraint.Coefficients;
        Check.That(coefficients.Length == _space.Dimension, null, $"Linear constraint {number} has {coefficients.Length} coefficients, and there are {_space.Dimension} variables.");
        for (int j = 0; j < coefficients.Length; j++)
        {
            Check.That(_space.Variables[j].Kind != VariableKind.Category || coefficients[j] == 0, null, $"Linear constraint {number} weighs variable {j + 1}, which is a category.");
            Check.That(_space.Variables[j].Parent is null || coefficients[j] == 0, null, $"Linear constraint {number} weighs variable {j + 1}, which does not always exist.");
        }

        Check.That(SizeOf(constraint) <= Limits.LargestValue, null, $"The sum of linear constraint {number} can exceed 1e300 in size.");
    }

    /// <summary>An absent variable has no weight, and its NaN would still spoil a sum.</summary>
    private ReadOnlySpan<double> Terms(ReadOnlySpan<double> point)
    {
        if (_space.Conditions.Children.IsEmpty)
        {
            return point;
        }

        point.CopyTo(_terms);
        _space.Conditions.Blank(_terms, blank: 0);
        return _terms;
    }

    private double SumOver(LinearConstraint constraint, Func<double, Variable, double> term) => constraint.Coefficients.ToArray().Zip(_space.Variables.ToArray(), term).Sum();

    private double SizeOf(LinearConstraint constraint) => SumOver(constraint, (weight, variable) => Math.Abs(weight) * Math.Max(-variable.Lower, variable.Upper));

    private bool ExcludesSomething(LinearConstraint constraint) =>
        !constraint.Range.Contains(SumOver(constraint, (weight, variable) => Math.Min(weight * variable.Lower, weight * variable.Upper)))
        || !constraint.Range.Contains(SumOver(constraint, (weight, variable) => Math.Max(weight * variable.Lower, weight * variable.Upper)));

    /// <summary>A constraint's range, drawn in by a margin unless it is too narrow for that.</summary>
    private Interval Inner(int index, double margin)
    {
        (double lower, double upper) = _constraints[index].Range;
        double inset = Math.Min(margin * _sizes[index], (upper / 2) - (lower / 2));
        return new Interval(lower + inset, upper - inset);
    }

    private bool IsInside(ReadOnlySpan<double> point, double margin)
    {
        for (int i = 0; i < Count; i++)
        {
            if (!(Inner(i, margin).Excess(Vectors.Dot(_constraints[i].Coefficients, point)) <= Rounding * _sizes[i]))
            {
                return false;
            }
        }

        return true;
    }

    private void OpenBounds()
    {
        for (int j = 0; j < _point.Length; j++)
        {
            (_lower[j], _upper[j]) = _space.Window[j];
        }
    }

    /// <summary>Holds one discrete variable after another at its nearest value, or at the one on its other side, and lets the rest make up for it.</summary>
    private bool RoundIntegers()
    {
        for (int j = 0; j < _point.Length; j++)
        {
            Scale scale = _space.ScaleOf(j);
            if (scale.Spacing == 0)
            {
                continue;
            }

            double nearest = scale.Nearest(_point[j]);
            double other = scale.Next(nearest, _point[j] >= nearest ? 1 : -1);
            if (!HoldAt(j, nearest) && !HoldAt(j, other))
            {
                return false;
            }
        }

        return true;
    }

    private bool HoldAt(int variable, double value)
    {
        _lower[variable] = value;
        _upper[variable] = value;
        return value == _point[variable] || Project(margin: 0);
    }

    /// <summary>The least move, in the variables' ranges, that puts the point inside. The point stays if there is none.</summary>
    private bool Project(double margin, double slack = Rounding / 2)
    {
        _projection.Clear();
        for (int i = 0; i < Count; i++)
        {
            AddRow(i, margin, slack * _sizes[i]);
        }

        for (int j = 0; j < _point.Length; j++)
        {
            Span<double> row = _projection.Add((_lower[j] - _point[j]) / Width(j), (_upper[j] - _point[j]) / Width(j));
            row.Clear();
            row[j] = 1;
        }

        Array.Clear(_move);
        if (!_projection.Solve(_move))
        {
            return false;
        }

        for (int j = 0; j < _point.Length; j++)
        {
            _point[j] = Math.Clamp(_point[j] + (_move[j] * Width(j)), _lower[j], _upper[j]);
        }

        return true;
    }

    /// <summary>The range is widened by the slack, without which rounding makes equalities that repeat one another seem to conflict.</summary>
    private void AddRow(int index, double margin, double slack)
    {
        ReadOnlySpan<double> coefficients = _constraints[index].Coefficients;
        Interval range = Inner(index, margin);
        double sum = Vectors.Dot(coefficients, _point);
        Span<double> row = _projection.Add((range.Lower - sum - slack) / _spans[index], (range.Upper - sum + slack) / _spans[index]);
        _byWidth[index].CopyTo(row);
    }

    /// <summary>Any width will do for a variable that is fixed, so long as it does not swamp the others.</summary>
    private double Width(int variable) => Math.Max(_space.Variables[variable].Upper - _space.Variables[variable].Lower, double.Epsilon);
}
