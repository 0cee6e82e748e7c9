using ReGP.Defaults;
using ReGP.Numerics;
using ReGP.Space;
using ReGP.State;

namespace ReGP.Surrogates.Surface;

/// <summary>
/// The ellipsoid on which a response surface is fitted: x = centre + A z, for |z| up to one. It spans the coordinates whose values have an
/// order, and holds each category at the centre's choice.
/// </summary>
internal sealed class Frame : ICache
{
    /// <summary>No axis is shorter than this, in the unit box, so that the inverse stays finite.</summary>
    private const double ShortestAxis = 1e-13;

    private readonly SearchSpace _space;
    private readonly int[] _spanned;
    private readonly int[] _held;
    private readonly Triangle _axes;
    private readonly Triangle _inverse;

    // The half axes of a shape in the making, one after another. They need not be at right angles.
    private readonly double[] _draft;
    private readonly double[] _offset;
    private readonly double[] _direction;

    public Frame(SearchSpace space)
    {
        _space = space;
        _spanned = [.. Enumerable.Range(0, space.FreeDimension).Where(j => space.Spacing[j] < 1)];
        _held = [.. Enumerable.Range(0, space.FreeDimension).Except(_spanned)];
        _axes = Triangle.Identity(Order);
        _inverse = Triangle.Identity(Order);
        _draft = new double[space.FreeDimension * Order];
        _offset = new double[Order];
        _direction = new double[space.FreeDimension];
        Centre = new double[space.FreeDimension];
    }

    /// <summary>The length of z.</summary>
    public int Order => _spanned.Length;

    public double[] Centre { get; }

    /// <summary>The logarithm of the radius of a ball of the same volume.</summary>
    public double LogRadius
    {
        get
        {
            double sum = 0;
            for (int i = 0; i < Order; i++)
            {
                sum += Math.Log(_axes[i, i]);
            }

            return sum / Order;
        }
    }

    /// <summary>At least the length of its longest axis.</summary>
    public double Extent => Vectors.Length(_axes.Entries);

    /// <summary>Writes a point's z, and returns its length. That is infinite if the point has another choice of a category.</summary>
    public double Locate(ReadOnlySpan<double> point, Span<double> z)
    {
        for (int i = 0; i < Order; i++)
        {
            _offset[i] = point[_spanned[i]] - Centre[_spanned[i]];
        }

        _inverse.Multiply(_offset, z);
        foreach (int j in _held)
        {
            if (point[j] != Centre[j])
            {
                return double.PositiveInfinity;
            }
        }

        return Vectors.Length(z[..Order]);
    }

    /// <summary>The length of a point's z.</summary>
    public double RadiusOf(ReadOnlySpan<double> point) => Locate(point, _direction);

    /// <summary>point += multiple A z.</summary>
    public void Move(ReadOnlySpan<double> z, double multiple, Span<double> point)
    {
        for (int i = 0; i < Order; i++)
        {
            point[_spanned[i]] += multiple * Vectors.Dot(_axes.Row(i), z);
        }
    }

    /// <summary>Turns a gradient in z into one in x.</summary>
    public void ToGradient(ReadOnlySpan<double> byZ, Span<double> gradient)
    {
        gradient.Clear();
        _inverse.MultiplyTransposed(byZ, _offset);
        for (int i = 0; i < Order; i++)
        {
            gradient[_spanned[i]] = _offset[i];
        }
    }

    /// <summary>Moves a point by the shortest step in z that changes a linear function, which has a given gradient, by a given amount.</summary>
    public void Shift(ReadOnlySpan<double> gradient, double change, Span<double> point)
    {
        Span<double> byZ = _direction.AsSpan(0, Order);
        for (int i = 0; i < Order; i++)
        {
            _offset[i] = gradient[_spanned[i]];
        }

        _axes.MultiplyTransposed(_offset, byZ);
        double square = Vectors.Dot(byZ, byZ);
        Move(byZ, square > 0 ? change / square : 0, point);
    }

    /// <summary>Writes the map from an offset in all the coordinates to z, and a held coordinate to itself.</summary>
    public void WriteMap(Triangle map)
    {
        map.SetIdentity();
        for (int i = 0; i < Order; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                map[_spanned[i], _spanned[j]] = _inverse[i, j];
            }
        }
    }

    /// <summary>Takes the shape of the offsets radius M u, for |u| up to one in all the coordinates.</summary>
    public void Start(ReadOnlySpan<double> centre, Triangle m, double radius)
    {
        centre.CopyTo(Centre);
        for (int k = 0; k < m.Order; k++)
        {
            for (int i = 0; i < Order; i++)
            {
                _draft[(k * Order) + i] = _spanned[i] >= k ? radius * m[_spanned[i], k] : 0;
            }
        }

        Adopt(m.Order);
    }

    /// <summary>Multiplies its length along each eigenvector, a direction in z, by a factor.</summary>
    public void Stretch(SymmetricEigen directions, ReadOnlySpan<double> factors)
    {
        for (int k = 0; k < Order; k++)
        {
            _axes.Multiply(directions.Vector(k), Draft(k));
            Vectors.Scale(Draft(k), factors[k]);
        }

        Adopt(Order);
    }

    /// <summary>Multiplies every length by a factor.</summary>
    public void Scale(double factor)
    {
        for (int k = 0; k < Order; k++)
        {
            for (int i = 0; i < Order; i++)
            {
                Draft(k)[i] = i >= k ? factor * _axes[i, k] : 0;
            }
        }

        Adopt(Order);
    }

    public void CopyFrom(Frame other)
    {
        other.Centre.CopyTo(Centre, 0);
        _axes.CopyFrom(other._axes);
        _inverse.CopyFrom(other._inverse);
    }

    public void Save(StateWriter writer)
    {
        writer.WriteDoubles(Centre);
        writer.WriteDoubles(_axes.Entries);
    }

    public void Restore(ref StateReader reader)
    {
        reader.FillParameters(Centre, largest: 1);
        reader.FillParameters(_axes.Entries, largest: Order);
        _inverse.SetInverse(_axes);
        Check.That(double.IsFinite(LogRadius + Vectors.Length(_inverse.Entries)), null, $"It holds a region that no fit could give.");
    }

    private Span<double> Draft(int index) => _draft.AsSpan(index * Order, Order);

    /// <summary>Makes A of the first few half axes of the draft.</summary>
    private void Adopt(int count)
    {
        for (int i = 0; i < Order; i++)
        {
            FitIntoBox(i, count);
        }

        _axes.SetIdentity();
        _axes.Scale(ShortestAxis);
        for (int k = 0; k < count; k++)
        {
            _axes.AddOuter(Draft(k));
        }

        _inverse.SetInverse(_axes);
        for (int i = 0; i < Order; i++)
        {
            ReachNextValue(i);
        }
    }

    /// <summary>Where the draft reaches too far in a coordinate, shortens the one direction that does so. A narrow valley stays as it lies.</summary>
    private void FitIntoBox(int coordinate, int count)
    {
        Span<double> reaches = _direction.AsSpan(0, count);
        Array.Clear(_offset);
        for (int k = 0; k < count; k++)
        {
            reaches[k] = Draft(k)[coordinate];
            Vectors.AddScaled(Draft(k), reaches[k], _offset);
        }

        double reach = Vectors.Length(reaches);
        for (int k = 0; k < count && reach > NoiseTuning.WidestReach; k++)
        {
            Vectors.AddScaled(_offset, ((NoiseTuning.WidestReach / reach) - 1) * reaches[k] / (reach * reach), Draft(k));
        }
    }

    /// <summary>Widens it along a discrete coordinate until some samples round to the next value, and are then not far outside it.</summary>
    private void ReachNextValue(int coordinate)
    {
        double wanted = NoiseTuning.DiscreteReach * _space.Spacing[_spanned[coordinate]];
        double width = 1 / _inverse.ColumnLength(coordinate);
        if (width < wanted)
        {
            Array.Clear(_offset);
            _offset[coordinate] = Math.Sqrt((wanted * wanted) - (width * width));
            _axes.AddOuter(_offset);
            _inverse.SetInverse(_axes);
        }
    }
}
