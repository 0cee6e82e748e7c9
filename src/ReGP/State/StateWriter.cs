namespace ReGP.State;

/// <summary>Little-endian fields, appended to a buffer in memory. <see cref="StateReader"/> reads them back.</summary>
internal sealed class StateWriter() : BinaryWriter(new MemoryStream())
{
    /// <summary>All that a function writes.</summary>
    public static byte[] Capture(Action<StateWriter> write)
    {
        using var writer = new StateWriter();
        write(writer);
        return ((MemoryStream)writer.OutStream).ToArray();
    }

    public void WriteDoubles(params ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            Write(value);
        }
    }
}
