using System.IO.Compression;

namespace ReGP.Tests.Shipping;

/// <summary>The packages that the build names in REGP_PACKAGES, used as a newcomer would use them.</summary>
[Trait("Needs", "Packages")]
public sealed class PackageTests : Scratch
{
    private const string Project = """
        <Project Sdk="Microsoft.NET.Sdk">
          <PropertyGroup>
            <OutputType>Exe</OutputType>
            <TargetFramework>net10.0</TargetFramework>
            <ImplicitUsings>enable</ImplicitUsings>
            <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
            <RestoreAdditionalProjectSources>$(REGP_PACKAGES)</RestoreAdditionalProjectSources>
            <RestorePackagesPath>packages</RestorePackagesPath>
          </PropertyGroup>
          <ItemGroup><PackageReference Include="ReGP" Version="VERSION" /></ItemGroup>
        </Project>
        """;

    private static readonly string Version = typeof(Model).Assembly.GetName().Version.ToString(3);

    private static string Packages => Built.Packages;

    [SkippableFact]
    public void TheLibraryRunsTheReadmeAndTheExample()
    {
        using ZipArchive package = ZipFile.OpenRead($"{Packages}/ReGP.{Version}.nupkg");
        Assert.All(["README.md", "lib/net10.0/ReGP.xml", "lib/net10.0/ReGP.Native.dll"], entry => Assert.NotNull(package.GetEntry(entry)));
        Assert.True(File.Exists($"{Packages}/ReGP.{Version}.snupkg"));

        _ = Write("app.csproj", Project.Replace("VERSION", Version, StringComparison.Ordinal));
        foreach (string program in (string[])[Manual.Code("README.md", "csharp"), File.ReadAllText(Repository.PathOf("examples/csharp/Program.cs"))])
        {
            _ = Write("Program.cs", program);
            Expect.SampleMinimum(Shell($"dotnet build -o out >&2; {Ticking(microseconds: 10)} dotnet out/app.dll").Succeeded().Output);
        }
    }

    [SkippableFact]
    public void TheToolInstallsOptimizesAndPlots()
    {
        _ = Write("nuget.config", $"<configuration><packageSources><clear /><add key='local' value='{Packages}' /></packageSources></configuration>");
        Outcome outcome = Shell("dotnet tool install ReGP.Cli --tool-path tool --configfile nuget.config >&2; tool/regp optimize goldstein-price --plot run.png --json");
        Assert.InRange(outcome.Json.Number("best_value"), 2.999, 3.01);
        Assert.True(File.Exists(PathOf("run.png")));
        _ = Assert.Single(Directory.GetFiles(PathOf("tool"), "libSkiaSharp.*", SearchOption.AllDirectories));
    }

    [SkippableFact]
    public void TheArmTarballBuildsTheCExample()
    {
        string tarball = $"{Packages}/regp-{Version}-linux-arm64.tar.gz";
        Skip.If(Shell("command -v qemu-aarch64 && command -v aarch64-linux-gnu-gcc").Code != 0, "qemu-user or the arm64 C compiler is not installed.");
        string output = Shell($"""
            tar xf '{tarball}'
            aarch64-linux-gnu-gcc $ROOT/examples/c/minimize.c $(PKG_CONFIG_PATH=$PWD/regp-{Version}/lib/pkgconfig pkg-config --cflags --libs regp) -lm -o minimize
            qemu-aarch64 -L /usr/aarch64-linux-gnu ./minimize
            """).Succeeded().Output;
        Expect.SampleMinimum(output);
        Assert.EndsWith(", on 128-bit vectors\n", output, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void TheTarballBuildsTheCExample() => Expect.SampleMinimum(Shell($"""
        tar xf '{Packages}'/regp-{Version}-linux-x64.tar.gz
        cc $ROOT/examples/c/minimize.c $(PKG_CONFIG_PATH=$PWD/regp-{Version}/lib/pkgconfig pkg-config --cflags --libs regp) -lm -o minimize
        env -i ./minimize
        """).Succeeded().Output);
}
