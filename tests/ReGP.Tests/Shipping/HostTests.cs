using ReGP.Native;

namespace ReGP.Tests.Shipping;

/// <summary>The hosts of tests/native/host.c, each in a process of its own.</summary>
public sealed class HostTests : Scratch
{
    private const int NotPermitted = 77;
    private const string Strace = "strace -f -o /dev/null -e trace=fsync -e inject=fsync:error=EIO";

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
        Skip.If(Environment.GetEnvironmentVariable("REGP_PREFIX") is null, "The native library is not built.");
        Skip.If(launcher.StartsWith(Strace, StringComparison.Ordinal) && Shell("command -v strace").Code != 0, "strace is not installed.");
        _ = Write("old", "old");
        Outcome outcome = Shell($"""
            cc -std=c11 {NativeTests.Strict} $ROOT/tests/native/host.c $(PKG_CONFIG_PATH=$REGP_PREFIX/lib/pkgconfig pkg-config --cflags --libs regp) -pthread -lm -o host
            {launcher} ./host {host}
            """);
        Skip.If(outcome.Code == NotPermitted, "Only root can make another user's file.");
        Assert.Equal(new Outcome(0, "", ""), outcome);
        Assert.Empty(Directory.GetFiles(Folder, "*.tmp"));
    }

    [SkippableFact]
    public void NoInterruptIsLostToOsqp()
    {
        Skip.IfNot(Osqp.Library.IsAvailable, "OSQP is not installed.");
        NoHarmComesTo("interrupts_under_osqp", "");
    }
}
