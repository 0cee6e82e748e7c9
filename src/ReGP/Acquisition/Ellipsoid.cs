using ReGP.Defaults;
using ReGP.Numerics;
using ReGP.Space;

namespace ReGP.Acquisition;

/// <summary>The region of a local step. Half of its candidates lie around its centre, and half around a <see cref="Focus"/>.</summary>
internal sealed class Ellipsoid(SearchSpace space) : SearchRegion(space.FreeDimension)
{
    private readonly double[] _direction = new double[space.FreeDimension];
    private readonly double[] _trial = new double[space.FreeDimension];

    /// <summary>The most promising point that is known, which is also the first candidate.</summary>
    public double[] Focus { get; } = new double[space.FreeDimension];

    public override ReadOnlySpan<double> Origin => Centre;

    /// <summary>Sets the map to a multiple of a metric.</summary>
    public void Shape(ReadOnlySpan<double> centre, Triangle metric, double scale, double radius)
    {
        centre.CopyTo(Centre);
        Map.CopyFrom(metric);
        Map.Scale(scale);
        InverseMap.SetInverse(Map);
        Radius = radius;
        Batches = space.Choices.IsEmpty ? Tuning.LocalBatches : Tuning.LocalBatchesWithCategories;
    }

    public override double Draw(int index, Elite? parents, Rng rng, Span<double> point)
    {
        (index % 2 == 0 ? Focus : Centre).CopyTo(point);
        if (index == 0)
        {
            return 0;
        }

        double length = Radius * Math.Pow(Tuning.ShortestLocalStep, rng.Uniform());
        Move(length, rng, point);
        double excess = 1 - (Radius / DistanceOf(point));
        for (int j = 0; j < point.Length && excess > 0; j++)
        {
            point[j] += excess * (Centre[j] - point[j]);
        }

        if (!space.Choices.IsEmpty)
        {
            Jump(rng, point);
        }

        return length;
    }

    /// <summary>Writes a point of the box in a random direction from the focus. Its discrete values are the focus's.</summary>
    public void DrawAroundFocus(double length, Rng rng, Span<double> point)
    {
        Focus.CopyTo(point);
        Move(length, rng, point);
        for (int j = 0; j < point.Length; j++)
        {
            point[j] = space.Spacing[j] > 0 ? Focus[j] : Math.Clamp(point[j], 0, 1);
        }
    }

    public override double ScaleAt(ReadOnlySpan<double> point) => DistanceOf(point);

    private void Move(double length, Rng rng, Span<double> point)
    {
        foreach (ref double coordinate in _direction.AsSpan())
        {
            coordinate = rng.Uniform(-1, 1);
        }

        InverseMap.Multiply(_direction, _trial);
        Vectors.AddScaled(_trial, length / Vectors.Length(_direction), point);
    }

    /// <summary>No gradient leads from one choice of a category to another, so a few discrete variables change at random, if that stays within reach.</summary>
    private void Jump(Rng rng, Span<double> point)
    {
        point.CopyTo(_trial);
        space.Snap(_trial);
        while (rng.Uniform() < Tuning.JumpChance)
        {
            int k = rng.Below(_trial.Length);
            if (space.BlockOf(k).Count > 1)
            {
                space.Choose(k, _trial);
            }
            else
            {
                _trial[k] += rng.Uniform(-Tuning.LongestJump, Tuning.LongestJump) * space.Spacing[k];
            }
        }

        space.Snap(_trial);
        if (DistanceOf(_trial) <= Tuning.JumpReach * Radius)
        {
            _trial.CopyTo(point);
        }
    }
}
