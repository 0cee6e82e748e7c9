var artifacts = MakeAbsolute(Directory("artifacts")).FullPath;
var prefix = $"{artifacts}/native";
var packages = $"{artifacts}/packages";
var version = XmlPeek("Directory.Build.props", "//Version");
var lastRelease = "b97e645";
var isLinuxX64 = IsRunningOnLinux() && System.Runtime.InteropServices.RuntimeInformation.OSArchitecture.ToString() == "X64";
string[] nativeTools = { "cc", "objcopy" };
string[] nativeTestTools = { "cc", "objcopy", "c++", "cmake", "make", "pkg-config", "nm", "readelf" };
string[] peerHeaders = { "/usr/include/nlopt.hpp", "/usr/include/dlib/global_optimization.h", "/usr/include/pagmo/problem.hpp" };

// The programs of the race in bench/native, and the rivals that each links.
var racePrograms = new Dictionary<string, string[]>
{
    ["racer"] = new[] { "-lnlopt", "-ldlib" },
    ["contest"] = new[] { "-lnlopt", "-lpagmo", "-lboost_serialization" },
};

void Run(string tool, params string[] arguments)
{
    var line = new ProcessArgumentBuilder();
    foreach (var argument in arguments)
    {
        line.AppendQuoted(argument);
    }

    if (StartProcess(tool, new ProcessSettings { Arguments = line }) != 0)
    {
        throw new CakeException($"Failed: {tool} {string.Join(" ", arguments)}");
    }
}

string[] Missing(params string[] tools) => tools.Where(tool => Context.Tools.Resolve(tool) == null).ToArray();

void Require(params string[] tools)
{
    if (Missing(tools).Length > 0)
    {
        throw new CakeException($"Install {string.Join(", ", Missing(tools))} first. On Debian: apt-get install build-essential cmake pkg-config");
    }
}

void RunTests(string filter, string results) => Run(
    "dotnet", "test", "tests/ReGP.Tests", "-c", "Release", "--no-build", "--filter", filter,
    "--results-directory", $"{artifacts}/test-results", "--logger", $"trx;LogFileName={results}.trx");

// One library for each x86-64 level: a build aborts on a CPU below its level, so glibc's loader chooses among them.
void BuildNative()
{
    if (!isLinuxX64)
    {
        throw new CakeException("The native library builds on x86-64 Linux only.");
    }

    Require(nativeTools);
    CleanDirectory(prefix);
    foreach (var level in new[] { "x86-64-v2", "x86-64-v3", "x86-64-v4" })
    {
        var work = $"{artifacts}/aot/{level}";
        var lib = level == "x86-64-v2" ? $"{prefix}/lib" : $"{prefix}/lib/glibc-hwcaps/{level}";
        Run("dotnet", "publish", "src/ReGP.CApi", "-c", "Release", "-r", "linux-x64", "-v", "quiet", "-o", $"{work}/publish",
            $"-p:IlcInstructionSet={level}", $"-p:NativeIntermediateOutputPath={work}/obj/", $"-p:NativeOutputPath={work}/bin/");
        EnsureDirectoryExists(lib);
        CopyFile($"{work}/publish/ReGP.CApi.so", $"{lib}/libregp.so.1");
    }

    System.IO.File.CreateSymbolicLink($"{prefix}/lib/libregp.so", "libregp.so.1");
    CopyDirectory("native/include", $"{prefix}/include");
    CopyFileToDirectory("LICENSE", prefix);
    foreach (var file in GetFiles("native/package/*"))
    {
        var folder = file.GetExtension() == ".pc" ? $"{prefix}/lib/pkgconfig" : $"{prefix}/lib/cmake/ReGP";
        EnsureDirectoryExists(folder);
        System.IO.File.WriteAllText($"{folder}/{file.GetFilename()}", System.IO.File.ReadAllText(file.FullPath).Replace("@VERSION@", version));
    }

    System.Environment.SetEnvironmentVariable("REGP_PREFIX", prefix);
}

// The race's results for a release are kept, so they go when the release does.
void BuildLastRelease()
{
    var folder = $"{artifacts}/release";
    if (FileExists($"{folder}/{lastRelease}.built"))
    {
        return;
    }

    Require("git", "tar");
    CleanDirectories(new[] { folder, $"{artifacts}/race/release" });
    Run("git", "archive", "--output", $"{folder}/source.tar", lastRelease);
    Run("tar", "-xf", $"{folder}/source.tar", "-C", folder);
    Run("bash", $"{folder}/build.sh", "--target", "Native");
    System.IO.File.WriteAllText($"{folder}/{lastRelease}.built", "");
}

Task("Build").Description("Compiles everything, with analyzers and nullable checks as errors.")
    .Does(() => Run("dotnet", "build", "ReGP.sln", "-c", "Release", "-v", "quiet"));

Task("Lint").Description("Checks the format of the C#, and runs clang-tidy on the C and C++ if it is installed.")
    .IsDependentOn("Build")
    .Does(() =>
    {
        Run("dotnet", "format", "ReGP.sln", "--verify-no-changes", "--no-restore");
        if (Missing("clang-tidy").Length > 0)
        {
            Warning("clang-tidy is not installed, so the C and C++ are not linted.");
            return;
        }

        foreach (var file in GetFiles("{bench/native,examples/c,examples/cpp,tests/native}/*.{c,cpp}"))
        {
            if (racePrograms.ContainsKey(file.GetFilenameWithoutExtension().FullPath) && !peerHeaders.All(header => FileExists(header)))
            {
                Warning($"NLopt, dlib or pagmo is not installed, so {file.GetFilename()} is not linted.");
                continue;
            }

            Run("clang-tidy", "--quiet", file.FullPath, "--", file.GetExtension() == ".c" ? "-std=c99" : "-std=c++17", "-Wall", "-Wextra", "-Inative/include");
        }
    });

Task("Native").Description("Lays out the C library in artifacts/native.")
    .Does(BuildNative);

Task("Osqp").Description("Builds the shim against the OSQP under CMAKE_PREFIX_PATH, and prints its path.")
    .Does(() =>
    {
        Require("cc", "cmake");
        CleanDirectory($"{artifacts}/osqp");
        Run("cmake", "-S", "native/osqp", "-B", $"{artifacts}/osqp", "-DCMAKE_BUILD_TYPE=Release", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON");
        Run("cmake", "--build", $"{artifacts}/osqp", "--config", "Release");
        if (Missing("clang-tidy").Length == 0)
        {
            Run("clang-tidy", "--quiet", "-p", $"{artifacts}/osqp", "native/osqp/regp_osqp.c");
        }

        System.Console.WriteLine(GetFiles($"{artifacts}/osqp/**/*regp_osqp.{{so,dll}}").Single().FullPath);
    });

Task("Test").Description("Runs the tests. Those whose library or tool is missing are reported as skipped.")
    .IsDependentOn("Build")
    .Does(() =>
    {
        if (isLinuxX64 && Missing(nativeTestTools).Length == 0)
        {
            BuildNative();
        }
        else
        {
            Warning($"The C and C++ tests are skipped: they need x86-64 Linux with {string.Join(", ", nativeTestTools)}.");
        }

        RunTests("Needs!=Packages", "tests");
    });

Task("Pack").Description("Writes the NuGet package, the tool and the native tarball to artifacts/packages.")
    .IsDependentOn("Native")
    .Does(() =>
    {
        CleanDirectory(packages);
        Run("dotnet", "pack", "src/ReGP", "-v", "quiet", "-o", packages);
        Run("dotnet", "pack", "src/ReGP.Cli", "-v", "quiet", "-o", packages);
        Run("tar", "-czf", $"{packages}/regp-{version}-linux-x64.tar.gz", "-C", artifacts, "--owner=0", "--group=0", $"--transform=s,^native,regp-{version},", "native");
    });

Task("TestPackages").Description("Uses each package outside the checkout.")
    .IsDependentOn("Build")
    .IsDependentOn("Pack")
    .Does(() =>
    {
        System.Environment.SetEnvironmentVariable("REGP_PACKAGES", packages);
        RunTests("Needs=Packages", "packages");
    });

Task("Bench").Description("Runs the benchmarks. --only suite or --only ratios picks a half; --smoke only checks that they run.")
    .IsDependentOn("Build")
    .IsDependentOn("Native")
    .Does(() =>
    {
        Require("c++");
        Run("c++", "-std=c++17", "-O2", "-Wall", "-Wextra", "-Werror", "bench/native/steps.cpp", "-o", $"{artifacts}/steps",
            $"-I{prefix}/include", $"-L{prefix}/lib", $"-Wl,-rpath,{prefix}/lib", "-lregp");

        // These two pin OpenBLAS to an older kernel on some machines.
        System.Environment.SetEnvironmentVariable("OPENBLAS_CORETYPE", null);
        System.Environment.SetEnvironmentVariable("OPENBLAS_L2_SIZE", null);
        foreach (var half in Argument("only", "suite,ratios").Split(','))
        {
            Run("dotnet", "run", "--project", "bench/ReGP.Benchmarks", "-c", "Release", "--no-build", "--", half, artifacts, HasArgument("smoke") ? "smoke" : "full");
        }
    });

Task("Race").Description("Races the default against NLopt, dlib, pagmo and the last release. --only picks parts; --smoke only checks that they run.")
    .IsDependentOn("Build")
    .IsDependentOn("Native")
    .Does(() =>
    {
        Require("c++");
        foreach (var (name, rivals) in racePrograms)
        {
            Run("c++", ["-std=c++17", "-O2", "-Wall", "-Wextra", "-Werror", $"bench/native/{name}.cpp", "-o", $"{artifacts}/{name}",
                $"-I{prefix}/include", $"-L{prefix}/lib", "-lregp", .. rivals]);
        }

        if (!HasArgument("smoke"))
        {
            BuildLastRelease();
        }

        foreach (var part in Argument("only", "bbob,bbob-20,basins,noise,steps,constraints,relaxation,fronts,outputs").Split(','))
        {
            Run("dotnet", "run", "--project", "bench/ReGP.Race", "-c", "Release", "--no-build", "--", part, artifacts, HasArgument("smoke") ? "smoke" : "full");
        }
    });

Task("Default").Description("Lint and Test.")
    .IsDependentOn("Lint")
    .IsDependentOn("Test");

RunTarget(Argument("target", "Default"));
