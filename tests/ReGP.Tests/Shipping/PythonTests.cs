namespace ReGP.Tests.Shipping;

/// <summary>The Python package, in a virtual environment outside the checkout.</summary>
[Trait("Needs", "Packages")]
public sealed class PythonTests : Scratch
{
    [SkippableFact]
    public void TheWheelPassesItsOwnTests() => Assert.Matches(@"\d+ passed", Installed(
        $"'{Built.Packages}'/regp-*.whl", "-B -m pytest -q -p no:cacheprovider --junitxml=\"${REGP_TEST_RESULTS:-.}/python.xml\" $ROOT/python/tests"));

    [SkippableFact]
    public void TheManualsPythonRuns()
    {
        _ = Write("manual.py", Manual.Code("docs/python.md", "python"));
        Assert.Matches(@"\] 2\.0(000\d*)?\n.*True\nBest\(point=.*'unit': 'relu'.*\n2\.0\n", Installed($"'{Built.Packages}'/regp-*.whl", "-W error manual.py"));
    }

    [SkippableFact]
    public void TheManualsSpacesRun()
    {
        _ = Write("manual.py", Manual.Code("docs/spaces.md", "python"));
        Assert.Matches(@"'gamma': 0\.(09|10)\d*}\n(ethanol|propanol|THF)", Installed($"'{Built.Packages}'/regp-*.whl", "manual.py"));
    }

    [SkippableTheory, InlineData(""), InlineData("#subdirectory=python")]
    public void PipInstallsFromAGitUrl(string folder)
    {
        _ = Built.Packages;
        _ = Write("readme.py", Manual.Code("README.md", "python"));
        Expect.SampleMinimum(Installed($"\"git+file://$ROOT{folder}\"", "readme.py"));
    }

    private string Installed(string source, string arguments) => Shell($"""
        '{Built.Python}' -m venv --system-site-packages env
        env/bin/pip install --no-index {source} >&2
        env -i PATH=/usr/bin:/bin env/bin/python {arguments}
        """).Succeeded().Output;
}
