namespace ReGP.Tests.Support;

/// <summary>It counts microseconds, and moves only when the test moves it.</summary>
internal sealed class ManualClock : TimeProvider
{
    public long Now { get; set; }

    public override long TimestampFrequency => 1_000_000;

    public override long GetTimestamp() => Now;
}
