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
        const double deadline = 1;
        _ = WithPrefix("cp -r $ROOT/examples/cpp example; cmake -S example -B build -DCMAKE_PREFIX_PATH=$PWD/moved >&2; cmake --build build >&2");
        Assert.EndsWith($"\nvectors: {LoadersWidestBits()} bits\n", Shell("env -i build/tune_plant 10").Succeeded().Output, StringComparison.Ordinal);

        // The example knows its least power in closed form. At a risk of 1%, a thousand steps have ten breaches, give or take three.
        foreach (int tick in (int[])[1, 20])
        {
            string output = Shell($"env -i {Ticking(tick)} build/tune_plant").Succeeded().Output;
            double[] figures = Expect.Numbers(@"to step 2000: (\S+)% from the least power, (\d+) breaches\nslowest ask: (\S+) ms; garbage collections: 0\n", output);
            Assert.InRange(figures[0], 0, 1);
            Assert.InRange(figures[1], 0, 19);
            Assert.InRange(figures[2], tick / 1000.0, 1.25 * deadline);
        }
    }

    [SkippableTheory, InlineData("Nehalem", 128), InlineData("Haswell", 256)]
    public void AnOlderCpuGetsItsOwnBuild(string cpu, int bits)
    {
        Skip.IfNot(OperatingSystem.IsLinux() && Shell("command -v qemu-x86_64").Code == 0, "qemu-user is not installed.");
        string output = WithPrefix($"cc -std=c99 {Strict} $ROOT/examples/c/minimize.c {Link} -lm -o minimize; qemu-x86_64 -cpu {cpu} ./minimize").Output;
        Expect.SampleMinimum(output);
        Assert.EndsWith($", on {bits}-bit vectors\n", output, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void TheReadmesCppRuns()
    {
        _ = Write("readme.cpp", Manual.Code("README.md", "cpp"));
        Expect.SampleMinimum(WithPrefix($"c++ -std=c++17 {Strict} readme.cpp {Link} -o readme; ./readme").Output);
    }

    [GeneratedRegex(@"^\w+ (regp_\w+)\(", RegexOptions.Multiline)]
    private static partial Regex Declaration();

    /// <summary>The JIT is no guide to this: it keeps to 256 bits on some CPUs that have AVX-512.</summary>
    private int LoadersWidestBits()
    {
        string help = Shell("env -i /lib64/ld-linux-x86-64.so.2 --help").Succeeded().Output;
        bool Has(int level) => help.Contains($"x86-64-v{level} (supported", StringComparison.Ordinal);
        return Has(4) ? 512 : Has(3) ? 256 : 128;
    }

    private Outcome WithPrefix(string script)
    {
        Skip.If(Environment.GetEnvironmentVariable("REGP_PREFIX") is null, "The native library is not built.");
        return Shell($"cp -a \"$REGP_PREFIX\" moved; export PKG_CONFIG_PATH=$PWD/moved/lib/pkgconfig; {script}").Succeeded();
    }
}
