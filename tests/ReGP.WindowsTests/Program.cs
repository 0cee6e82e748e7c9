using System.Runtime.Versioning;

[assembly: SupportedOSPlatform("windows")]

namespace ReGP.WindowsTests;

/// <summary>A Windows program. It runs the tests, or plays a part in one.</summary>
internal static class Program
{
    private static int Main(string[] args) => args switch
    {
        ["test", string report, .. string[] names] => TestRunner.Run(report, names),
        _ => Roles.Play(args),
    };
}
