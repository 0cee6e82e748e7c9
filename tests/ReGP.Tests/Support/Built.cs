namespace ReGP.Tests.Support;

/// <summary>What the build names in the environment. A test that asks for something missing is skipped.</summary>
internal static class Built
{
    public static string Packages => Named("REGP_PACKAGES", "The packages are not built.");

    public static string Python => Named("REGP_PYTHON", "Python, with SciPy, scikit-learn, pandas, Optuna and pytest, is not installed.");

    public static string Windows => Named("REGP_WINDOWS", "Wine is not installed.");

    private static string Named(string variable, string otherwise)
    {
        string value = Environment.GetEnvironmentVariable(variable);
        Skip.If(value is null, otherwise);
        return value;
    }
}
