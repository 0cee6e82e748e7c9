using System.Collections.Concurrent;

namespace ReGP.Tests.Support;

/// <summary>A wait of a second or more ends when the test says so. Left alone it ends after <see cref="Patience"/>, so that a fault hangs nothing.</summary>
internal sealed class HeldClock : TimeProvider
{
    /// <summary>Far longer than anything that a passing test waits for.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly ConcurrentDictionary<TimeSpan, ITimer> _latest = [];

    public static void WaitUntil(Func<bool> condition) => Assert.True(SpinWait.SpinUntil(condition, Patience));

    public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period) =>
        _latest[dueTime] = base.CreateTimer(callback, state, dueTime >= TimeSpan.FromSeconds(1) ? Patience : dueTime, period);

    public bool HasBegun(TimeSpan wait) => _latest.ContainsKey(wait);

    /// <summary>Ends the latest wait of this length, once there is one.</summary>
    public void End(TimeSpan wait)
    {
        WaitUntil(() => HasBegun(wait));
        Assert.True(_latest[wait].Change(TimeSpan.Zero, Timeout.InfiniteTimeSpan));
    }
}
