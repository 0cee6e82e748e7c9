using ReGP.Defaults;
using ReGP.Numerics;
using ReGP.Observations;

namespace ReGP.Search;

/// <summary>A local step for several objectives, around a point of the front that has room beside it.</summary>
internal sealed class FrontRefiner(TrustRegion region, LocalStepper stepper, Front front, int objectives) : ISearcher
{
    private readonly double[] _extents = new double[objectives];

    public Suggestion? Suggest(Rng rng, Span<double> unit)
    {
        region.MoveTo(front.Members[ChooseLonely(rng)]);
        return stepper.Step(region, rng, unit).Suggestion;
    }

    /// <summary>The member with the most room, of a few taken at random.</summary>
    private int ChooseLonely(Rng rng)
    {
        for (int k = 0; k < objectives; k++)
        {
            _extents[k] = Math.Max(front.Greatest(k) - front.Least(k), double.Epsilon);
        }

        int loneliest = 0;
        double greatest = -1;
        for (int i = 0; i < Tuning.Contenders; i++)
        {
            int place = rng.Below(front.Count);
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
        double least = double.PositiveInfinity;
        for (int other = 0; other < front.Count; other++)
        {
            double distance = 0;
            for (int k = 0; k < objectives; k++)
            {
                double difference = (front.ValuesOf(place)[k] - front.ValuesOf(other)[k]) / _extents[k];
                distance += difference * difference;
            }

            least = other == place ? least : Math.Min(least, distance);
        }

        return least;
    }
}
