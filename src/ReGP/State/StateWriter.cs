namespace ReGP.State;

/// <summary>Little-endian fields, appended to a buffer in memory. <see cref="StateReader"/> reads them back.</summary>
internal sealed class StateWriter() : BinaryWriter(new MemoryStream())
{
    public void WriteDoubles(params ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            Write(value);
        }
    }

    /// <summary>NaN stands for none.</summary>
    public void WriteOptional(double? value) => Write(value ?? double.NaN);

    public byte[] ToArray() => ((MemoryStream)OutStream).ToArray();
}
