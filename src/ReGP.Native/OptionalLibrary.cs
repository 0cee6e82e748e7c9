using System.Runtime.InteropServices;

namespace ReGP.Native;

/// <summary>A binding to a library that may not be installed: loaded once, on first use.</summary>
/// <param name="bind">Loads and binds, or throws <see cref="NotSupportedException"/> with the reason.</param>
internal sealed class OptionalLibrary<T>(Func<T> bind)
    where T : class
{
    private readonly Lazy<(T? Binding, string? Problem)> _state = new(() =>
    {
        try
        {
            return (bind(), null);
        }
        catch (NotSupportedException error)
        {
            return (null, error.Message);
        }
    });

    public bool IsAvailable => _state.Value.Binding is not null;

    public T Require() => _state.Value.Binding ?? throw new NotSupportedException(_state.Value.Problem);
}

/// <summary>A loaded shared library.</summary>
internal readonly unsafe struct SharedLibrary(nint handle, string name)
{
    /// <summary>Opens the file that an environment variable names, or else the first of the usual names.</summary>
    public static SharedLibrary Open(string variable, ReadOnlySpan<string> usualNames, string whenMissing)
    {
        if (Environment.GetEnvironmentVariable(variable) is { Length: > 0 } path)
        {
            return NativeLibrary.TryLoad(path, out nint handle)
                ? new SharedLibrary(handle, path)
                : throw new NotSupportedException($"{variable} names '{path}', which cannot be loaded.");
        }

        foreach (string name in usualNames)
        {
            if (NativeLibrary.TryLoad(name, out nint handle))
            {
                return new SharedLibrary(handle, name);
            }
        }

        throw new NotSupportedException(whenMissing);
    }

    public void* Export(string symbol) => NativeLibrary.TryGetExport(handle, symbol, out nint address)
        ? (void*)address
        : throw new NotSupportedException($"'{name}' is not the expected library: it does not export {symbol}.");
}
