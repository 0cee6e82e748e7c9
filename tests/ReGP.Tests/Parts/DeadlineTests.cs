using ReGP.Modeling;
using ReGP.Surrogates.Local;

namespace ReGP.Tests.Parts;

public sealed class DeadlineTests
{
    private const int Limit = 1000;

    private readonly ManualClock _clock = new();

    [Theory, InlineData(0, 0), InlineData(300, 0), InlineData(0, 200), InlineData(350, 150)]
    public void AStepSoonLeavesRoomForWhatFollowsItsLoops(int tail, int tell)
    {
        var deadline = new Deadline(_clock);
        long[] steps = [.. Enumerable.Range(0, 500).Select(_ => Step(deadline, tail, tell))];
        Assert.All(steps[5..], time => Assert.InRange(time, 0.85 * Limit, Limit));
    }

    [Fact]
    public void AStallCostsLaterStepsLittleAndIsForgotten()
    {
        var deadline = new Deadline(_clock);
        long usual = Step(deadline, tail: 0, tell: 0);
        _ = Step(deadline, tail: 100 * Limit, tell: 0);
        long[] steps = [.. Enumerable.Range(0, 2000).Select(_ => Step(deadline, tail: 0, tell: 0))];
        Assert.InRange(steps[0], usual - (0.1 * Limit), usual - 1);
        Assert.InRange(steps[^1], usual - 2, usual);
    }

    [Fact]
    public void WithNoTimeOnlyTheConstraintsNearestTheirLimitsAreModelled()
    {
        const int constraints = 12;
        Interval[] ranges = [.. Enumerable.Range(0, constraints).Select(k => new Interval(double.NegativeInfinity, 1.9 - (0.07 * k)))];
        Rig rig = new Rig(2, new() { Constraints = ranges, Clock = _clock }).Sample(30, x => [Loops.Bowl(x), .. ranges.Select(_ => x[0])]);
        int[] Modelled(TimeSpan? time)
        {
            rig.Budget.Start(time, null);
            Assert.True(rig.Models.Fit(rig.Sites.Live, rig.Standings.Best.Value, new LocalMemories(rig.Problem)));
            return [.. Enumerable.Range(0, 1 + constraints).Where(output => rig.Models[output].Exists)];
        }

        Assert.Equal(Enumerable.Range(0, 1 + constraints), Modelled(null));
        Assert.Equal([0, 9, 10, 11, 12], Modelled(TimeSpan.Zero));
        Assert.True(rig.Budget.CutFit);
    }

    /// <summary>A loop that stops when it should, work that cannot stop, and a tell. Returns their time.</summary>
    private long Step(Deadline deadline, int tail, int tell)
    {
        long start = _clock.Now;
        deadline.Start(TimeSpan.FromMicroseconds(Limit));
        while (deadline.Used < Deadline.End)
        {
            _clock.Now++;
        }

        _clock.Now += tail;
        deadline.Finish();
        using (deadline.TimeTell())
        {
            _clock.Now += tell;
        }

        return _clock.Now - start;
    }
}
