using System.Buffers.Binary;
using ReGP.Numerics;

namespace ReGP.State;

/// <summary>Reads what a <see cref="StateWriter"/> wrote. A field that is missing or out of range is an <see cref="ArgumentException"/>.</summary>
internal ref struct StateReader(ReadOnlySpan<byte> bytes)
{
    private ReadOnlySpan<byte> _rest = bytes;

    public readonly int Remaining => _rest.Length;

    public ReadOnlySpan<byte> Take(int length)
    {
        Check.That(length <= _rest.Length, null, $"It is truncated.");
        ReadOnlySpan<byte> taken = _rest[..length];
        _rest = _rest[length..];
        return taken;
    }

    public byte Byte() => Take(1)[0];

    public bool Flag() => Byte() != 0;

    public int Int32() => BinaryPrimitives.ReadInt32LittleEndian(Take(sizeof(int)));

    public long Int64() => BinaryPrimitives.ReadInt64LittleEndian(Take(sizeof(long)));

    public double Double() => BitConverter.Int64BitsToDouble(Int64());

    public double? Optional() => Double() is var value && double.IsNaN(value) ? null : value;

    public int Count(int least, int most, string name)
    {
        int count = Int32();
        Check.That(count >= least && count <= most, null, $"Its {name} is {count}, outside {least} to {most}.");
        return count;
    }

    /// <summary>Allocates only once it knows that the numbers are there.</summary>
    public double[] Doubles(int count)
    {
        var section = new StateReader(Take(count * sizeof(double)));
        var values = new double[count];
        section.Fill(values);
        return values;
    }

    public void Fill(scoped Span<double> values)
    {
        foreach (ref double value in values)
        {
            value = Double();
        }
    }

    /// <summary>Reads the parameters of a model, none of which can exceed a given size.</summary>
    public void FillParameters(scoped Span<double> values, double largest)
    {
        Fill(values);
        foreach (double value in values)
        {
            Check.That(Math.Abs(value) <= largest, null, $"It holds a parameter that no fit could give.");
        }
    }
}
