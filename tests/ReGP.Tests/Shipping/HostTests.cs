using ReGP.Native;

namespace ReGP.Tests.Shipping;

/// <summary>The hosts of tests/native, each in a process of its own.</summary>
public sealed class HostTests : Scratch
{
    private const int NotPermitted = 77;
    private const string Strace = "strace -f -o /dev/null -e trace=fsync -e inject=fsync:error=EIO";

    /// <summary>Ends a host that is deadlocked. None takes more than a few seconds otherwise.</summary>
    private const string Watchdog = "timeout --signal=KILL 300";

    [SkippableTheory]
    [InlineData("traps", "")]
    [InlineData("little_address_space", "ulimit -v 524288;")]
    [InlineData("much_address_space", "")]
    [InlineData("locked_memory", "ulimit -l 8192 2>/dev/null || true; $([ $(id -u) != 0 ] || echo setpriv --bounding-set=-ipc_lock --inh-caps=-ipc_lock)")]
    [InlineData("mkl_of_its_own", "")]
    [InlineData("failing_disk", Strace)]
    [InlineData("failing_folder", Strace + ":when=2+")]
    [InlineData("pipe_for_a_file", "")]
    [InlineData("another_users_file", "")]
    [InlineData("pinned_real_time_thread", "")]
    [InlineData("waits_for_sigterm", "")]
    [InlineData("signal_handlers", "")]
    [InlineData("limited_queries", "")]
    [InlineData("past_the_capacity", "")]
    [InlineData("restored_capacity", "")]
    [InlineData("refused_calls", "")]
    [InlineData("destroyed_design", "")]
    public void NoHarmComesTo(string host, string launcher)
    {
        Skip.If(launcher.StartsWith(Strace, StringComparison.Ordinal) && Shell("command -v strace").Code != 0, "strace is not installed.");
        _ = Write("old", "old");
        Build("host.c", "-o host");
        Outcome outcome = Shell($"{launcher} ./host {host}");
        Skip.If(outcome.Code == NotPermitted, "Only root can make another user's file.");
        Assert.Equal(new Outcome(0, "", ""), outcome);
        Assert.Empty(Directory.GetFiles(Folder, "*.tmp"));
    }

    [SkippableTheory]
    [InlineData("any_address_limit")]
    [InlineData("any_data_limit")]
    [InlineData("large_stacks")]
    [InlineData("large_thread_locals")]
    [InlineData("few_threads")]
    public void TheFirstCallWorksOrNamesTheLimit(string host) => Passes("host_limits.c", host);

    [SkippableTheory]
    [InlineData("heap_of_designs")]
    [InlineData("heap_of_models")]
    [InlineData("heap_of_one_design")]
    [InlineData("heap_to_the_last_byte")]
    [InlineData("nearly_full_heap")]
    [InlineData("huge_counts")]
    public void WhatDoesNotFitIsRefused(string host) => Passes("host_memory.c", host);

    [SkippableTheory]
    [InlineData("crash_handlers")]
    [InlineData("fault_in_the_library")]
    [InlineData("reads_a_signalfd")]
    [InlineData("waits_for_a_real_time_signal")]
    public void EachSignalGoesToItsOwner(string host) => Passes("host_signals.c", host);

    [SkippableTheory, InlineData(""), InlineData("IN_A_THREAD=1")]
    public void APluginsConstructorMayMakeTheFirstCall(string setting)
    {
        Build("plugin.c", "-shared -fPIC -o plugin.so");
        _ = Shell($"cc -std=c11 {NativeTests.Strict} $ROOT/tests/native/plugin_loader.c -o loader").Succeeded();
        Assert.Equal(new Outcome(0, "", ""), Shell($"{setting} {Watchdog} ./loader ./plugin.so"));
    }

    [SkippableFact]
    public void NoInterruptIsLostToOsqp()
    {
        Skip.IfNot(Osqp.Library.IsAvailable, "OSQP is not installed.");
        NoHarmComesTo("interrupts_under_osqp", "");
    }

    private void Passes(string source, string host)
    {
        Build(source, "-o host");
        Assert.Equal(new Outcome(0, "", ""), Shell($"{Watchdog} ./host {host}"));
    }

    private void Build(string source, string output)
    {
        Skip.If(Environment.GetEnvironmentVariable("REGP_PREFIX") is null, "The native library is not built.");
        const string link = "$(PKG_CONFIG_PATH=$REGP_PREFIX/lib/pkgconfig pkg-config --cflags --libs regp) -pthread -lm";
        _ = Shell($"cc -std=c11 {NativeTests.Strict} $ROOT/tests/native/{source} {link} {output}").Succeeded();
    }
}
