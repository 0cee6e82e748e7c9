using System.Text.Json;
using ReGP.Cli.Commands;

namespace ReGP.Tests.Tool;

/// <summary>Constraints and several objectives in the tool.</summary>
public sealed class OutputTests : Scratch
{
    private const string Runs = "cost,a,b,yield,stress\n5,10,90,50,1\n3,20,80,40,2\n1,30,70,90,9\n4,40,60,30,1\n,50,50,60,1\npending,60,40,,\n";

    [Theory]
    [InlineData("a + 2*b <= 10", new[] { 1.0, 2, 0, 0 }, double.NegativeInfinity, 10)]
    [InlineData("1 - a >= .5e1 b - a b", new[] { -1.0, -5, 1, 0 }, -1, double.PositiveInfinity)]
    [InlineData("-2nd (%)+a+a=100", new[] { 2.0, 0, 0, -1 }, 100, 100)]
    public void ARelationIsReadByTheLongestName(string text, double[] coefficients, double lower, double upper)
    {
        LinearConstraint constraint = LinearText.Parse(text, ["a", "b", "a b", "2nd (%)"]);
        Assert.Equal(coefficients, constraint.Coefficients);
        Assert.Equal(new Interval(lower, upper), constraint.Range);
    }

    [Fact]
    public void SuggestKeepsAMixtureAndReportsItsFront()
    {
        JsonElement result = Suggest(
            "--objective", "cost", "--objective", "yield:max", "--constraint", "stress=:5", "--linear", "a+b=100", "--count", "3", "--reference", "6,0", "--plot", PathOf("front.svg"), "--json").Json;
        Assert.All(result.Numbers("points").Chunk(2), point => Assert.Equal(100, point.Sum(), 1e-9));
        Assert.Equal([2, 3], result.Numbers("front_rows"));
        Assert.Equal([5, 50, 1, 3, 40, 2], result.Numbers("front"));
        Assert.Equal(((3 * 40) + (1 * 10), 1), (result.Number("hypervolume"), result.Number("failed")));
        Assert.Contains("<svg", File.ReadAllText(PathOf("front.svg")), StringComparison.Ordinal);
    }

    [Fact]
    public void SuggestNamesTheBestRowOrTheLeastViolating()
    {
        Assert.Contains("best so far is 60, in row 6", Suggest("--inputs", "a,b", "--constraint", "stress=0:5", "--maximize").Succeeded().Error, StringComparison.Ordinal);
        Assert.Equal(4, Suggest("--inputs", "a,b", "--constraint", "stress=10:", "--json").Json.Number("least_violating_row"));
    }

    [Theory]
    [InlineData("--constraint: 'stress<5' is not of the form", "--constraint", "stress<5")]
    [InlineData("no column 'strain'", "--constraint", "strain=:5")]
    [InlineData("needs a number or one of 'a', 'b' before 'c=1'", "--linear", "a+c=1")]
    [InlineData("before '*b=1'", "--linear", "a*b=1")]
    [InlineData("No point within the bounds", "--linear", "a+b>=201")]
    [InlineData("--reference: reference has length 2", "--reference", "1,2")]
    [InlineData("--objective twice", "--plot", "front.png")]
    public void BadOutputsAreRefused(string cause, string option, string value) => Suggest("--inputs", "a,b", option, value).Refused(cause);

    private Outcome Suggest(params string[] more) => Regp(["suggest", Write("runs.csv", Runs), "--bounds=0:100,0:100", .. more]);
}
