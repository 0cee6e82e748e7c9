using static ReGP.Tests.Support.Designs;

namespace ReGP.Tests.Parts;

/// <summary>Which outputs get a local model, and what it makes of them.</summary>
public sealed class OutputModelTests
{
    [Fact]
    public void AConstraintThatIsAPlaneOrAParabolaIsLearntToThreeDigitsFromFewRows()
    {
        static double[] Outputs(double[] x) => [x[0], (x[0] * x[1]) - Math.Pow(x[2] - x[0], 2), x[0] - (2 * x[1]) + x[2]];

        Rig rig = new Rig(3, new() { Constraints = [AtMost(0), AtMost(0)] }).Sample(25, Outputs).Pose(fits: 30);
        double[] at = [0.3, 0.9, 0.6];
        Expect.Close(Outputs(at)[1..], [.. Enumerable.Range(1, 2).Select(k => rig.Models[k].ValueAt(rig.Models[k].Differentiate(at, new double[3], default).Mean, out _))], 1e-3);
    }

    [Fact]
    public void ALimitThatIsFarHasNoModelAndAFlagCountsAsFailure()
    {
        Rig rig = new Rig(2, new() { Constraints = [AtMost(9), AtMost(0.5), AtMost(0.5)] }).Sample(30, x => [x.Sum(), x[0], x[1], x[0] < 0.4 ? 1 : 0]).Pose();
        Assert.Equal([true, false, true, false], Enumerable.Range(0, 4).Select(k => rig.Models[k].Exists));
        Assert.InRange(Math.Exp(rig.Models.Failure.LogChance([0.2, 0.5])), 0, 0.01);
        Assert.InRange(Math.Exp(rig.Models.Failure.LogChance([0.6, 0.5])), 0.99, 1);
    }

    [Fact]
    public void ACliffIsRelaxedAndCountsAsFailure()
    {
        Rig rig = new Rig(2).Sample(30, x => [x[0] < 0.3 ? 1e6 : x.Sum()]).Pose();
        Assert.Equal(rig.History.Outputs.ToArray().Where(value => value < 1e6).Max(), rig.Models.Report.Unrelaxed.Upper, 1e-12);
        Assert.InRange(Math.Exp(rig.Models.Failure.LogChance([0.1, 0.5])), 0, 0.01);
    }

    [Fact]
    public void ABoundOnWhichAllFailIsOnlyApproached()
    {
        var rig = new Rig(2);
        Array.ForEach<double[]>([[0.5, 0.5], [0.7, 1], [0, 0.3], [0.6, 0.8], [0, 1]], x => rig.Tell(x, [x[0] == 0 ? double.NaN : x.Sum()]));
        Expect.Close([0.05, 1, 0, 1], rig.Pose().Acquisition.Bounds.ToArray().SelectMany(range => new[] { range.Lower, range.Upper }), 1e-12);
        Assert.False(rig.Models.Failure.AnyFailed);
    }
}
