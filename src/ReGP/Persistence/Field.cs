using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using ReGP.State;

namespace ReGP.Persistence;

/// <summary>How one kind of value is written in a snapshot, and read back.</summary>
internal sealed record Field<T>(Action<StateWriter, T> Write, Field<T>.Reader Read)
{
    public delegate T Reader(ref StateReader reader);

    public byte[] ToBytes(T value) => StateWriter.Capture(writer => Write(writer, value));
}

/// <summary>The kinds of value in a snapshot.</summary>
internal static class Field
{
    public static Field<bool> Flag { get; } = new((writer, value) => writer.Write(value), (ref reader) => reader.Flag());

    public static Field<int> Int32 { get; } = new((writer, value) => writer.Write(value), (ref reader) => reader.Int32());

    public static Field<long> Int64 { get; } = new((writer, value) => writer.Write(value), (ref reader) => reader.Int64());

    public static Field<double> Double { get; } = new((writer, value) => writer.Write(value), (ref reader) => reader.Double());

    public static Field<Interval> Range { get; } = new(
        (writer, range) => writer.WriteDoubles(range.Lower, range.Upper),
        (ref reader) => new Interval(reader.Double(), reader.Double()));

    /// <summary>A count, and so many doubles.</summary>
    public static Field<double[]> Doubles { get; } = new(
        (writer, values) =>
        {
            writer.Write(values.Length);
            writer.WriteDoubles(values);
        },
        (ref reader) => reader.Doubles(reader.Count(0, reader.Remaining / sizeof(double), "count of numbers")));

    public static Field<LinearConstraint> LinearConstraint { get; } = new(
        (writer, constraint) =>
        {
            Doubles.Write(writer, constraint.Coefficients.ToArray());
            Range.Write(writer, constraint.Range);
        },
        (ref reader) => new LinearConstraint(Doubles.Read(ref reader), reader.Double(), reader.Double()));

    public static Field<Variable> Variable { get; } = new(WriteVariable, ReadVariable);

    /// <summary>A count, and so many UTF-16 code units.</summary>
    public static Field<string> Text { get; } = new(
        (writer, text) =>
        {
            writer.Write(text.Length);
            foreach (char unit in text)
            {
                writer.Write((ushort)unit);
            }
        },
        ReadText);

    /// <summary>No bytes at all for none. Nothing may follow it in its section.</summary>
    public static Field<CandidateList?> CandidateList { get; } = new(WriteCandidates, ReadCandidates);

    private static Field<IReadOnlyList<string>> Names => Text.List(Limits.MostCandidateRows, "names");

    /// <summary>An enumeration, as one byte.</summary>
    public static Field<T> Choice<T>()
        where T : struct, Enum =>
        new((writer, value) => writer.Write((byte)Unsafe.BitCast<T, int>(value)), (ref reader) => Unsafe.BitCast<int, T>(reader.Byte()));

    /// <summary>A value, or no bytes at all for none. Nothing may follow it in its section.</summary>
    public static Field<T?> OrNone<T>(this Field<T> field)
        where T : struct =>
        new(
            (writer, value) => writer.Write(value is T given ? field.ToBytes(given) : []),
            (ref reader) => reader.Remaining == 0 ? null : field.Read(ref reader));

    /// <summary>A count, and so many values.</summary>
    public static Field<IReadOnlyList<T>> List<T>(this Field<T> field, int most, string name) => new(
        (writer, values) =>
        {
            writer.Write(values.Count);
            foreach (T value in values)
            {
                field.Write(writer, value);
            }
        },
        (ref reader) =>
        {
            var values = new T[reader.Count(0, most, $"number of {name}")];
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = field.Read(ref reader);
            }

            return values;
        });

    private static string ReadText(ref StateReader reader)
    {
        var units = new char[reader.Count(0, reader.Remaining / sizeof(char), "length of a name")];
        foreach (ref char unit in units.AsSpan())
        {
            unit = (char)BinaryPrimitives.ReadUInt16LittleEndian(reader.Take(sizeof(char)));
        }

        return new string(units);
    }

    private static void WriteCandidates(StateWriter writer, CandidateList? list)
    {
        if (list is not null)
        {
            writer.Write(list.Dimension);
            Doubles.Write(writer, list.Rows.ToArray());
            Names.Write(writer, list.Names);
        }
    }

    private static CandidateList? ReadCandidates(ref StateReader reader) =>
        reader.Remaining == 0 ? null : new CandidateList(reader.Int32(), Doubles.Read(ref reader), Names.Read(ref reader) is { Count: > 0 } names ? names : null);

    private static void WriteVariable(StateWriter writer, Variable variable)
    {
        writer.WriteDoubles(variable.Lower, variable.Upper);
        writer.Write((byte)variable.Kind);
        if (variable.Kind == VariableKind.Stepped)
        {
            writer.Write(variable.Step);
        }
        else if (variable.Kind == VariableKind.Listed)
        {
            Doubles.Write(writer, variable.Values.ToArray());
        }
    }

    private static Variable ReadVariable(ref StateReader reader)
    {
        (double lower, double upper) = Range.Read(ref reader);
        return (VariableKind)reader.Byte() switch
        {
            VariableKind.Stepped => ReGP.Variable.InSteps(lower, upper, reader.Double()),
            VariableKind.Listed => ReGP.Variable.OneOf(Doubles.Read(ref reader)),
            VariableKind kind => new Variable(lower, upper, kind),
        };
    }
}
