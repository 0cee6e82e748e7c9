using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Surrogates.Joint;

namespace ReGP.Search.Joint;

/// <summary>A local step for several objectives: the greatest gain in volume around a point of the front that has room beside it, or is at one of its ends.</summary>
internal sealed class FrontRefiner(SearchTools tools, JointTools joint, JointMemory memory, bool extends) : ISearcher
{
    /// <summary>The random points of the front among which the loneliest is taken.</summary>
    private const int Contenders = 4;

    /// <summary>The ball's radius over the models', to fill the front and to extend it.</summary>
    private const double FillingReach = 0.5, ExtendingReach = 2;

    /// <summary>The deviations taken off an objective's mean to extend the front. Filling it takes the mean as it is.</summary>
    private const double Optimism = 0.3;

    /// <summary>The deviations kept from a limit.</summary>
    private const double Caution = 1;

    private readonly int[] _parents = new int[tools.History.Sites.Capacity];

    private Front Front => tools.History.Front;

    public Suggestion? Suggest(Rng rng, Span<double> unit)
    {
        if (Front.Count == 0)
        {
            return null;
        }

        JointSurrogate models = joint.Models;
        int member = Front.Members[extends ? ChooseEnd(rng) : ChooseLonely(rng)];

        // Its own site, unless that is retired.
        _ = Geometry.Nearest(tools.History.Sites.Points, tools.History.Told.Unit(member), out int centre);
        int rows = joint.LoadAround(centre, memory.NoiseShare(models.Objectives)).Length;
        if (!models.Fit(memory, rows))
        {
            return null;
        }

        var stance = extends
            ? new Stance(ExtendingReach * models.Radius, Optimism, Caution, Stance.Rough, Extends: true)
            : new Stance(FillingReach * models.Radius, Optimism: 0, Caution, Stance.Rough);
        ReadOnlySpan<int> parents = MembersWithin(stance.Radius);
        bool found = joint.Maximizer.Maximize(stance, parents.IsEmpty ? [member] : parents, starts: 1, tools.Open, rng, unit);
        return found ? new Suggestion(models.Report with { IsLocal = true }, joint.Maximizer.WasCut) : null;
    }

    /// <summary>The member that is best in a random objective.</summary>
    private int ChooseEnd(Rng rng)
    {
        int objective = rng.Below(joint.Models.Objectives);
        int end = 0;
        for (int place = 1; place < Front.Count; place++)
        {
            end = Front.ValuesOf(place)[objective] < Front.ValuesOf(end)[objective] ? place : end;
        }

        return end;
    }

    private int ChooseLonely(Rng rng)
    {
        int loneliest = 0;
        double greatest = -1;
        for (int i = 0; i < Contenders; i++)
        {
            int place = rng.Below(Front.Count);
            double room = Room(place);
            if (room > greatest)
            {
                greatest = room;
                loneliest = place;
            }
        }

        return loneliest;
    }

    /// <summary>The squared distance from a member's objectives to the nearest other's, each over the front's extent.</summary>
    private double Room(int place)
    {
        ReadOnlySpan<double> own = Front.ValuesOf(place);
        Span<double> extents = stackalloc double[own.Length];
        for (int k = 0; k < own.Length; k++)
        {
            extents[k] = Math.Max(Front.Greatest(k) - Front.Least(k), double.Epsilon);
        }

        double least = double.PositiveInfinity;
        for (int other = 0; other < Front.Count; other++)
        {
            double distance = 0;
            for (int k = 0; k < own.Length; k++)
            {
                double difference = (own[k] - Front.ValuesOf(other)[k]) / extents[k];
                distance += difference * difference;
            }

            least = other == place ? least : Math.Min(least, distance);
        }

        return least;
    }

    private ReadOnlySpan<int> MembersWithin(double radius)
    {
        int count = 0;
        foreach (int member in Front.Members)
        {
            if (count < _parents.Length && Geometry.SquaredDistance(tools.History.Told.Unit(member), joint.Models.Centre) <= radius * radius)
            {
                _parents[count++] = member;
            }
        }

        return _parents.AsSpan(0, count);
    }
}
