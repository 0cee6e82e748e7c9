var artifacts = MakeAbsolute(Directory("artifacts")).FullPath;
var prefix = $"{artifacts}/native";
var armPrefix = $"{artifacts}/native-arm64";
var packages = $"{artifacts}/packages";
var version = XmlPeek("Directory.Build.props", "//Version");
var lastRelease = "13bebd4";
var isLinuxX64 = IsRunningOnLinux() && System.Runtime.InteropServices.RuntimeInformation.OSArchitecture.ToString() == "X64";
string[] nativeTools = { "cc", "objcopy" };
string[] armTools = { "aarch64-linux-gnu-gcc", "aarch64-linux-gnu-objcopy" };
string[] nativeTestTools = { "cc", "objcopy", "c++", "cmake", "make", "pkg-config", "nm", "readelf" };
string[] pythonTestModules = { "venv", "ensurepip", "numpy", "scipy", "sklearn", "pandas", "optuna", "pytest" };

// The tool has a package for each of these. The last serves every other platform, and so holds the drawing library of each.
string[] toolPlatforms = { "linux-x64", "linux-arm64", "win-x64", "osx-arm64", "any" };

// Debian installs its Python packages for its own interpreter, which need not be the first on the path.
var python = EnvironmentVariable("PYTHON") ?? (FileExists("/usr/bin/python3") ? "/usr/bin/python3" : "python3");
string[] peerHeaders = { "/usr/include/nlopt.hpp", "/usr/include/dlib/global_optimization.h", "/usr/include/pagmo/problem.hpp" };

var hasClangTidy = Context.Tools.Resolve("clang-tidy") != null;

// pagmo's CMA-ES includes Eigen, which Debian keeps in a folder of its own.
var eigenHeaders = "-isystem/usr/include/eigen3";

// The programs of the race in bench/native, and the rivals that each links.
var racePrograms = new Dictionary<string, string[]>
{
    ["racer"] = new[] { "-lnlopt", "-ldlib", "-lpagmo", "-lboost_serialization" },
    ["loop"] = new[] { "-lnlopt", "-ldlib" },
    ["cost"] = new string[0],
    ["deadline"] = new string[0],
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

// The jobs start in their order, so the longest should come first.
void OnEveryCore(IEnumerable<Action> jobs) => System.Threading.Tasks.Parallel.ForEach(
    System.Collections.Concurrent.Partitioner.Create(jobs, System.Collections.Concurrent.EnumerablePartitionerOptions.NoBuffering),
    new System.Threading.Tasks.ParallelOptions { MaxDegreeOfParallelism = System.Environment.ProcessorCount },
    job => job());

string[] Missing(params string[] tools) => tools.Where(tool => Context.Tools.Resolve(tool) == null).ToArray();

bool PythonHas(params string[] modules) => (FileExists(python) || Missing(python).Length == 0)
    && StartProcess(python, new ProcessSettings { Arguments = $"-c \"import {string.Join(", ", modules)}\"", RedirectStandardError = true }) == 0;

void Require(params string[] tools)
{
    if (Missing(tools).Length > 0)
    {
        throw new CakeException($"Install {string.Join(", ", Missing(tools))} first. On Debian: apt-get install build-essential cmake pkg-config g++-aarch64-linux-gnu");
    }
}

void RunTests(string filter, string results) => Run(
    "dotnet", "test", "tests/ReGP.Tests", "-c", "Release", "--no-build", "--filter", filter,
    "--results-directory", $"{artifacts}/test-results", "--logger", $"trx;LogFileName={results}.trx");

// One build of the library: the C layer of native/host, linked with the compiled C# and its runtime.
void BuildLibrary(string runtime, string instructions, string toolPrefix, string folder)
{
    var work = $"{artifacts}/aot/{instructions}";
    var stamp = $"{work}/sources.sha256";
    var sources = HashOfLibrarySources();
    if (!FileExists(stamp) || System.IO.File.ReadAllText(stamp) != sources)
    {
        EnsureDirectoryExists(work);
        System.IO.File.Delete(stamp);
        CompileLibrary(runtime, instructions, toolPrefix, work);
        System.IO.File.WriteAllText(stamp, sources);
    }

    EnsureDirectoryExists(folder);
    CopyFile($"{work}/publish/ReGP.CApi.so", $"{folder}/libregp.so.1");
}

// Several targets need the library, and each build of it takes half a minute.
string HashOfLibrarySources()
{
    var files = GetFiles("src/{ReGP,ReGP.Native,ReGP.CApi}/**/*.{cs,csproj}") + GetFiles("native/{host,include}/*") + GetFiles("*.{props,cake,json}");
    var paths = files.Select(file => file.FullPath).Where(path => !path.Contains("/obj/Release/") && !path.Contains("/obj/Debug/")).Order();
    var text = System.Environment.Version + string.Concat(paths.Select(path => path + System.IO.File.ReadAllText(path)));
    return Convert.ToHexString(System.Security.Cryptography.SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}

void CompileLibrary(string runtime, string instructions, string toolPrefix, string work)
{
    var compiler = toolPrefix == "" ? "cc" : $"{toolPrefix}gcc";
    Run(compiler, ["-std=c11", "-O2", "-fPIC", "-Wall", "-Wextra", "-Werror", "-Inative/include", "-r", "-o", $"{work}/host.o",
        .. GetFiles("native/host/*.c").Select(file => file.FullPath)]);
    Run("dotnet", "publish", "src/ReGP.CApi", "-c", "Release", "-r", runtime, "-v", "quiet", "-o", $"{work}/publish",
        $"-p:IlcInstructionSet={instructions}", $"-p:NativeIntermediateOutputPath={work}/obj/", $"-p:NativeOutputPath={work}/bin/",
        $"-p:HostObject={work}/host.o", $"-p:CppCompilerAndLinker={compiler}", $"-p:ObjCopyName={toolPrefix}objcopy");
}

void FinishPrefix(string root)
{
    System.IO.File.CreateSymbolicLink($"{root}/lib/libregp.so", "libregp.so.1");
    CopyDirectory("native/include", $"{root}/include");
    CopyFileToDirectory("LICENSE", root);
    foreach (var file in GetFiles("native/package/*"))
    {
        var folder = file.GetExtension() == ".pc" ? $"{root}/lib/pkgconfig" : $"{root}/lib/cmake/ReGP";
        EnsureDirectoryExists(folder);
        System.IO.File.WriteAllText($"{folder}/{file.GetFilename()}", System.IO.File.ReadAllText(file.FullPath).Replace("@VERSION@", version));
    }
}

// One library for each x86-64 level: a build aborts on a CPU below its level, so glibc's loader chooses among them.
void BuildNative()
{
    if (!isLinuxX64)
    {
        throw new CakeException("The native library builds on x86-64 Linux only.");
    }

    Require(nativeTools);
    CleanDirectory(prefix);
    BuildLibrary("linux-x64", "x86-64-v2", "", $"{prefix}/lib");
    BuildLibrary("linux-x64", "x86-64-v3", "", $"{prefix}/lib/glibc-hwcaps/x86-64-v3");
    BuildLibrary("linux-x64", "x86-64-v4", "", $"{prefix}/lib/glibc-hwcaps/x86-64-v4");
    FinishPrefix(prefix);
    System.Environment.SetEnvironmentVariable("REGP_PREFIX", prefix);
}

// Every arm64 CPU has NEON, so one build serves them all.
void BuildArm()
{
    Require(armTools);
    CleanDirectory(armPrefix);
    BuildLibrary("linux-arm64", "armv8-a", "aarch64-linux-gnu-", $"{armPrefix}/lib");
    FinishPrefix(armPrefix);
    System.Environment.SetEnvironmentVariable("REGP_ARM_PREFIX", armPrefix);
}

void PackPrefix(string root, string runtime) => Run(
    "tar", "-czf", $"{packages}/regp-{version}-{runtime}.tar.gz", "-C", root, "--owner=0", "--group=0", $"--transform=s,^\\.,regp-{version},", ".");

// A Windows for the tests: .NET, the packed tool, the test program, and a Wine prefix.
void LayOutWindows()
{
    var folder = $"{artifacts}/windows";

    // The prefix has links to the root of the file system, which rm does not follow.
    Run("rm", "-rf", folder);
    Run("dotnet", "build", "tests/ReGP.WindowsTests", "-c", "Release", "-v", "quiet", "-t:LayOutWindows",
        $"-p:WindowsFolder={folder}", $"-p:ToolPackage={packages}/ReGP.Cli.win-x64.{version}.nupkg");

    // The overrides keep Wine from asking for its own .NET and browser.
    Run("env", "-u", "DISPLAY", $"WINEPREFIX={folder}/wine", "WINEDEBUG=-all", "WINEDLLOVERRIDES=mscoree,mshtml=", "wine", "winecfg", "-v", "win10");
    System.Environment.SetEnvironmentVariable("REGP_WINDOWS", folder);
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

// Those of some options that were given, to pass on to a part of the race.
string[] Given(params string[] options) => options.Where(option => HasArgument(option)).SelectMany(option => new[] { $"--{option}", Argument<string>(option) }).ToArray();

// This part races the Python package, which it takes from a wheel of this build.
void RaceRough()
{
    if (!PythonHas("optuna", "sklearn"))
    {
        throw new CakeException("Install Optuna and scikit-learn first. On Debian: apt-get install python3-optuna python3-sklearn");
    }

    var folder = $"{artifacts}/python";
    CleanDirectory(folder);
    Run(python, "-B", "python/wheel_builder.py", folder);
    Unzip(GetFiles($"{folder}/*.whl").Single(), folder);
    string[] smoke = HasArgument("smoke") ? ["--tasks", "tree-diabetes", "--seeds", "1-2"] : [];
    Run("env", [$"PYTHONPATH={folder}", python, "-B", "bench/python/rough_race.py", .. smoke, .. Given("tasks", "seeds")]);
}

// The build has run every analyzer, so this need check only the layout and the order of the usings.
void LintCSharp() => Run("dotnet", "format", "ReGP.sln", "--diagnostics", "IDE0055", "--verify-no-changes", "--no-restore");

void LintPython()
{
    if (!PythonHas("flake8", "mypy", "numpy", "optuna"))
    {
        Warning("flake8, mypy, NumPy or Optuna is not installed, so the Python is not linted.");
        return;
    }

    Run(python, "-m", "flake8", "python", "bench/python");
    Run(python, "-m", "mypy", "--config-file", "python/pyproject.toml", "--cache-dir", $"{artifacts}/mypy", "python/regp", "python/wheel_builder.py");

    // The race's rivals need not be installed, and most have no types.
    Run(python, "-m", "mypy", "--config-file", "python/pyproject.toml", "--cache-dir", $"{artifacts}/mypy-bench", "--ignore-missing-imports", "python/regp", "bench/python");
}

void LintNative(FilePath file)
{
    var lacksPeers = racePrograms.ContainsKey(file.GetFilenameWithoutExtension().FullPath) && !peerHeaders.All(header => FileExists(header));
    if (!hasClangTidy || lacksPeers)
    {
        Warning($"{(hasClangTidy ? "NLopt, dlib or pagmo" : "clang-tidy")} is not installed, so {file.GetFilename()} is not linted.");
        return;
    }

    Run("clang-tidy", "--quiet", file.FullPath, "--", file.GetExtension() == ".c" ? "-std=c11" : "-std=c++17", "-Wall", "-Wextra", "-Inative/include", eigenHeaders);
}

Task("Build").Description("Compiles everything, with analyzers and nullable checks as errors.")
    .Does(() => Run("dotnet", "build", "ReGP.sln", "-c", "Release", "-v", "quiet"));

Task("LintPython").Description("Runs flake8 on all the Python and mypy on its source, if they are installed.")
    .Does(LintPython);

Task("Lint").Description("Checks the format of the C#, and lints the C, C++ and Python where clang-tidy, flake8 and mypy are installed.")
    .IsDependentOn("Build")
    .Does(() => OnEveryCore([LintCSharp, LintPython, .. GetFiles("{bench/native,examples/c,examples/cpp,native/host,tests/native}/*.{c,cpp}").Select(file => (Action)(() => LintNative(file)))]));

Task("Native").Description("Lays out the C library in artifacts/native.")
    .Does(BuildNative);

Task("Arm").Description("Cross-builds the C library for arm64 Linux, in artifacts/native-arm64.")
    .Does(BuildArm);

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

        if (isLinuxX64 && Missing(armTools).Length == 0)
        {
            BuildArm();
        }

        RunTests("Needs!=Packages", "tests");
    });

Task("Pack").Description("Writes the NuGet package, the tool, the wheel and the native tarballs to artifacts/packages.")
    .IsDependentOn("Native")
    .Does(() =>
    {
        CleanDirectory(packages);
        Run("dotnet", "pack", "src/ReGP", "-v", "quiet", "-o", packages);
        Run("env", $"ToolPlatforms={string.Join(";", toolPlatforms)}", "dotnet", "pack", "src/ReGP.Cli", "-v", "quiet", "-o", packages);
        PackPrefix(prefix, "linux-x64");
        if (PythonHas("zipfile"))
        {
            Run(python, "-B", "python/wheel_builder.py", packages);
        }
        else
        {
            Warning("The wheel is not built: it needs Python 3.10 or later.");
        }

        if (Missing(armTools).Length > 0)
        {
            Warning($"The arm64 library is not packed: it needs {string.Join(", ", armTools)}.");
            return;
        }

        BuildArm();
        PackPrefix(armPrefix, "linux-arm64");
    });

Task("TestPackages").Description("Uses each package outside the checkout.")
    .IsDependentOn("Build")
    .IsDependentOn("Pack")
    .Does(() =>
    {
        if (Missing("wine").Length == 0)
        {
            LayOutWindows();
        }

        System.Environment.SetEnvironmentVariable("REGP_PACKAGES", packages);
        System.Environment.SetEnvironmentVariable("REGP_PYTHON", PythonHas(pythonTestModules) ? python : null);
        System.Environment.SetEnvironmentVariable("REGP_TEST_RESULTS", $"{artifacts}/test-results");
        RunTests("Needs=Packages", "packages");
    });

Task("Reference").Description("Generates the reference of the C# API from its comments, in artifacts/reference.")
    .IsDependentOn("Build")
    .Does(() =>
    {
        // DocFX has a manifest of its own, so that no other target has to download it.
        CleanDirectory($"{artifacts}/reference");
        Run("bash", "-c", "cd docs/reference && dotnet tool restore && dotnet docfx docfx.json --warningsAsErrors");
        Information($"Open {artifacts}/reference/site/ReGP.html");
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

Task("Race").Description("Races the default against NLopt, dlib, pagmo, CMA-ES, Optuna and the last release. --only picks parts; --smoke only checks that they run.")
    .IsDependentOn("Build")
    .IsDependentOn("Native")
    .Does(() =>
    {
        Require("c++");
        OnEveryCore(racePrograms.Select(program => (Action)(() => Run("c++", ["-std=c++17", "-O2", "-Wall", "-Wextra", "-Werror", $"bench/native/{program.Key}.cpp",
            "-o", $"{artifacts}/{program.Key}", eigenHeaders, $"-I{prefix}/include", $"-L{prefix}/lib", "-lregp", .. program.Value]))));

        if (!HasArgument("smoke"))
        {
            BuildLastRelease();
        }

        foreach (var part in Argument("only", "bbob,bbob-20,time-to-target,basins,noise,noisy,rough,live,steps,cost,deadline,endless,constraints,relaxation,fronts,outputs").Split(','))
        {
            if (part == "rough")
            {
                RaceRough();
                continue;
            }

            string[] choices = part == "noisy" ? Given("dimensions", "suites", "contenders", "seeds", "length", "rows") : [];
            Run("dotnet", ["run", "--project", "bench/ReGP.Race", "-c", "Release", "--no-build", "--", part, artifacts, HasArgument("smoke") ? "smoke" : "full", .. choices]);
        }
    });

Task("Default").Description("Lint and Test.")
    .IsDependentOn("Lint")
    .IsDependentOn("Test");

RunTargets(Arguments<string>("target", "Default"));
