using System.Text.RegularExpressions;

namespace ReGP.Tests.Shipping;

/// <summary>Real C and C++ callers, against a moved copy of the prefix that the build names in REGP_PREFIX.</summary>
public sealed partial class NativeTests : Scratch
{
    internal const string Strict = "-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror -g";
    private const string Sanitized = Strict + " -pthread -fsanitize=address,undefined -fno-sanitize-recover=all";
    private const string Link = "$(pkg-config --cflags --libs regp)";

    // LeakSanitizer cannot see into the managed heap, which holds the runtime's only pointers to a few blocks.
    private const string RunSanitized = "echo leak:libregp.so > runtime.supp; LSAN_OPTIONS=suppressions=runtime.supp:print_suppressions=0 ./caller";

    [SkippableFact]
    public void TheCCallerPassesSilentlyUnderAddressSanitizer() =>
        Assert.Equal(new Outcome(0, "", ""), WithPrefix($"cc -std=c99 {Sanitized} $ROOT/tests/native/c_caller.c {Link} -lm -o caller; {RunSanitized}"));

    [SkippableFact]
    public void TheCppCallerPassesSilentlyUnderAddressSanitizer() =>
        Assert.Equal(new Outcome(0, "", ""), WithPrefix($"c++ -std=c++17 {Sanitized} $ROOT/tests/native/cpp_caller.cpp {Link} -o caller; {RunSanitized}"));

    [SkippableTheory, InlineData(""), InlineData("glibc-hwcaps/x86-64-v3/"), InlineData("glibc-hwcaps/x86-64-v4/")]
    public void EachBuildExportsExactlyTheHeader(string level)
    {
        string[] declared = [.. Declaration().Matches(File.ReadAllText(Repository.PathOf("native/include/regp.h"))).Select(match => match.Groups[1].Value).Order()];
        string symbols = WithPrefix($"nm -D --defined-only --without-symbol-versions moved/lib/{level}libregp.so.1 | awk '$2 != \"A\" {{ print $3 }}'").Output;
        Assert.Equal(declared, symbols.Split('\n', StringSplitOptions.RemoveEmptyEntries).Order());
        Assert.Contains("soname: [libregp.so.1]", Shell($"readelf -d moved/lib/{level}libregp.so.1").Output, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void TheCppExampleBuildsElsewhereAndRunsWithNoEnvironment()
    {
        string output = WithPrefix("cp -r $ROOT/examples/cpp example; cmake -S example -B build -DCMAKE_PREFIX_PATH=$PWD/moved >&2; cmake --build build >&2; env -i build/tune_controller").Output;

        // SciPy's SLSQP on the same simulation ends at 1.385135, on both limits.
        Assert.Matches(@"best cost 1\.3851 .* overshoot 0\.0100, effort 2\.0000\nstep latency: median", output);
        Assert.Contains($"vectors: {LinearAlgebra.Engine.WidestVectorBits} bits", output, StringComparison.Ordinal);
    }

    [SkippableTheory, InlineData("Nehalem", 128), InlineData("Haswell", 256)]
    public void AnOlderCpuGetsItsOwnBuild(string cpu, int bits)
    {
        Skip.IfNot(OperatingSystem.IsLinux() && Shell("command -v qemu-x86_64").Code == 0, "qemu-user is not installed.");
        string output = WithPrefix($"cc -std=c99 {Strict} $ROOT/examples/c/minimize.c {Link} -lm -o minimize; qemu-x86_64 -cpu {cpu} ./minimize").Output;
        Assert.Equal($"best 2 at (1.00, -1.00), on {bits}-bit vectors\n", output);
    }

    [SkippableFact]
    public void TheReadmesCppRuns()
    {
        _ = Write("readme.cpp", Manual.Code("README.md", "cpp"));
        Assert.StartsWith("best 2", WithPrefix($"c++ -std=c++17 {Strict} readme.cpp {Link} -o readme; ./readme").Output, StringComparison.Ordinal);
    }

    [GeneratedRegex(@"^\w+ (regp_\w+)\(", RegexOptions.Multiline)]
    private static partial Regex Declaration();

    private Outcome WithPrefix(string script)
    {
        Skip.If(Environment.GetEnvironmentVariable("REGP_PREFIX") is null, "The native library is not built.");
        return Shell($"cp -a \"$REGP_PREFIX\" moved; export PKG_CONFIG_PATH=$PWD/moved/lib/pkgconfig; {script}").Succeeded();
    }
}
