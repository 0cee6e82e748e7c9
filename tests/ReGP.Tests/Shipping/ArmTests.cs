using System.Globalization;
using System.Text.Json;

namespace ReGP.Tests.Shipping;

/// <summary>The arm64 library that the build names in REGP_ARM_PREFIX, under qemu.</summary>
public sealed class ArmTests : Scratch
{
    private const string Run = "qemu-aarch64 -L /usr/aarch64-linux-gnu ./program";

    [SkippableTheory, InlineData("c_caller.c", ""), InlineData("cpp_caller.cpp", ""), InlineData("host.c", "traps"), InlineData("host_signals.c", "fault_in_the_library")]
    public void ACallerPassesSilently(string source, string argument)
    {
        Build(source);
        Assert.Equal(new Outcome(0, "", ""), Shell($"{Run} {argument}"));
    }

    [SkippableFact]
    public void FixedParametersGiveTheOraclesModels()
    {
        Build("portable.c");
        Assert.All(Repository.Oracle("fixed-parameters").EnumerateArray(), given =>
        {
            double[] scalars = [given.Number("nu"), given.Optional("mean") ?? double.NaN, given.Optional("variance") ?? double.NaN, given.Number("noise_variance")];
            double[][] lists = [scalars, .. ((string[])["rho", "relaxation_range", "x", "z", "points"]).Select(name => given.Numbers(name))];
            _ = Write("input", string.Join(" ", lists.SelectMany(list => list.Prepend(list.Length)).Select(number => number.ToString(CultureInfo.InvariantCulture))));
            double[][] found = [.. Shell($"{Run} fit < input").Succeeded().Output.TrimEnd().Split('\n').Select(Numbers)];
            found[3] = [.. found[3].Select(sd => sd * sd)];

            JsonElement expected = given.GetProperty("expected");
            Assert.All(((string[])["nll", "relaxed_z", "predicted_mean", "predicted_variance"]).Zip(found), pair => Expect.Close(expected.Numbers(pair.First), pair.Second, 1e-7));
            Assert.Equal([128], found[^1]);
        });
    }

    [SkippableFact]
    public void ASnapshotMovesThereAndBack()
    {
        Build("portable.c");
        var optimizer = new Optimizer(Loops.Square, new() { Seed = 3 });
        _ = optimizer.Steps(Loops.Bowl, 6);
        optimizer.Save(PathOf("run.snapshot"));
        _ = Shell($"{Run} step run.snapshot").Succeeded();

        var returned = (Optimizer)SequentialDesign.Load(PathOf("run.snapshot"));
        Assert.Equal(optimizer.Points, returned.Points[..12]);
        Assert.Equal(26, returned.Count);
        Assert.InRange(returned.Best(), 0, 1e-6);
        Assert.Equal(StepOutcome.Model, returned.Ask(new double[2]).Outcome);
    }

    private static double[] Numbers(string line) => [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(text => double.Parse(text, CultureInfo.InvariantCulture))];

    private void Build(string source)
    {
        Skip.If(Environment.GetEnvironmentVariable("REGP_ARM_PREFIX") is null, "The arm64 library is not built.");
        Skip.If(Shell("command -v qemu-aarch64 && command -v aarch64-linux-gnu-g++").Code != 0, "qemu-user or the arm64 C++ compiler is not installed.");
        string compiler = source.EndsWith(".c", StringComparison.Ordinal) ? "gcc -std=c11" : "g++ -std=c++17";
        string link = "$(PKG_CONFIG_PATH=$REGP_ARM_PREFIX/lib/pkgconfig pkg-config --cflags --libs regp)";

        _ = Shell($"aarch64-linux-gnu-{compiler} {NativeTests.Strict} $ROOT/tests/native/{source} {link} -pthread -lm -o program").Succeeded();
    }
}
