namespace ReGP.Tests.Support;

/// <summary>A millisecond passes at each reading.</summary>
internal sealed class TickingClock : TimeProvider
{
    private long _now;

    public override long TimestampFrequency => 1000;

    public override long GetTimestamp() => _now++;
}
