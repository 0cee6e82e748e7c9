using ReGP.Modeling;
using ReGP.Numerics;

namespace ReGP.Space;

/// <summary>
/// The callback's yes or no as a smooth quantity, along whose limit a search can slide: a point's distance from an anchor inside the
/// region, over that of the region's edge in the same direction. It is at most one inside. Bisection finds the edge, as nearly as there is time for.
/// </summary>
internal sealed class Gauge(Region region, WorkBudget budget)
{
    /// <summary>The step of a finite difference, as a share of the distance from the anchor.</summary>
    private const double Difference = 1e-4;

    /// <summary>The relative precision of a value, and of one that only goes into a difference.</summary>
    private const double ValuePrecision = 1e-11, DifferencePrecision = 1e-9;

    /// <summary>The edge is first looked for within this share of where it is expected, and then this many times further each time.</summary>
    private const double FirstReach = 1e-3, Widening = 8;

    /// <summary>An edge this many times further than the point, or nearer, is not looked for.</summary>
    private const double Furthest = 1e3;

    private readonly double[] _ray = new double[region.Space.FreeDimension];
    private readonly double[] _probe = new double[region.Space.FreeDimension];

    /// <summary>The quantity at a point, and its gradient.</summary>
    public double Measure(ReadOnlySpan<double> anchor, ReadOnlySpan<double> unit, Span<double> gradient)
    {
        Vectors.Subtract(unit, anchor, _ray);
        double step = Difference * Vectors.Length(_ray);
        double edge = FindEdge(anchor, guess: 1, ValuePrecision);
        gradient.Clear();
        for (int j = 0; j < unit.Length && step > 0 && edge < Furthest && budget.HasTime(Deadline.End); j++)
        {
            // A step towards the middle stays in the box, beyond which the callback is never asked.
            double signed = Math.CopySign(step, 0.5 - unit[j]);
            _ray[j] += signed;
            gradient[j] = ((1 / FindEdge(anchor, edge, DifferencePrecision)) - (1 / edge)) / signed;
            _ray[j] = unit[j] - anchor[j];
        }

        return 1 / edge;
    }

    /// <summary>The multiple of the ray at which the callback's answer changes, near a guess.</summary>
    private double FindEdge(ReadOnlySpan<double> anchor, double guess, double precision)
    {
        bool isInside = Admits(anchor, guess);
        double near;
        double far = guess;
        for (double reach = FirstReach; ; reach *= Widening)
        {
            near = far;
            far = isInside ? guess * (1 + reach) : guess / (1 + reach);
            if (far is > Furthest or < 1 / Furthest || !budget.HasTime(Deadline.End))
            {
                return far;
            }

            if (Admits(anchor, far) != isInside)
            {
                break;
            }
        }

        while (Math.Abs(far - near) > precision * near && budget.HasTime(Deadline.End))
        {
            double middle = (near + far) / 2;
            (near, far) = Admits(anchor, middle) == isInside ? (middle, far) : (near, middle);
        }

        return (near + far) / 2;
    }

    private bool Admits(ReadOnlySpan<double> anchor, double multiple)
    {
        anchor.CopyTo(_probe);
        Vectors.AddScaled(_ray, multiple, _probe);
        return region.CallbackAdmits(_probe);
    }
}
