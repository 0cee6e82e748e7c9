using System.Runtime.InteropServices;

namespace ReGP.Cli;

/// <summary>While it lives, one of some signals asks the work to stop. A second one ends the process.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource _source = new();
    private readonly PosixSignalRegistration[] _handlers;

    public Interruption(params PosixSignal[] signals) => _handlers = [.. signals.Select(signal => PosixSignalRegistration.Create(signal, Handle))];

    public CancellationToken Token => _source.Token;

    public void Dispose()
    {
        Array.ForEach(_handlers, handler => handler.Dispose());
        _source.Dispose();
    }

    private void Handle(PosixSignalContext context)
    {
        context.Cancel = !_source.IsCancellationRequested;
        _source.Cancel();
    }
}
