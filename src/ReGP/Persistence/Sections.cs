using ReGP.Numerics;
using ReGP.State;

namespace ReGP.Persistence;

/// <summary>The sections of a snapshot that are still to be read.</summary>
internal sealed class Sections
{
    private readonly Dictionary<string, Section> _unread = [];

    public Sections(ReadOnlySpan<byte> body)
    {
        var reader = new StateReader(body);
        while (reader.Remaining > 0)
        {
            var section = Section.Read(ref reader);
            Check.That(_unread.TryAdd(section.Tag, section), null, $"It has the section '{section.Tag}' twice.");
        }
    }

    public bool Has(string tag) => _unread.ContainsKey(tag);

    /// <summary>Reads a section that must be there, and must hold just one value.</summary>
    public T Read<T>(string tag, Field<T> field)
    {
        Check.That(_unread.Remove(tag, out Section? section), null, $"It lacks the section '{tag}'.");
        var reader = new StateReader(section.Content);
        T value = field.Read(ref reader);
        Check.That(reader.Remaining == 0, null, $"Its section '{tag}' is longer than its content.");
        return value;
    }

    public T Read<T>(string tag, Field<T> field, T absent) => Has(tag) ? Read(tag, field) : absent;

    /// <summary>Restores a cache, unless its section is absent or has another layout, as its length shows. It is then learnt again from the data.</summary>
    public void Restore(string tag, ICache cache)
    {
        if (_unread.Remove(tag, out Section? section) && section.Content.Length == StateWriter.Capture(cache.Save).Length)
        {
            var reader = new StateReader(section.Content);
            cache.Restore(ref reader);
        }
    }

    /// <summary>Once all that is known has been read: refuses any section that is left and is needed.</summary>
    public void RefuseUnknown()
    {
        Section? unknown = _unread.Values.FirstOrDefault(section => section.IsNeeded);
        Check.That(unknown is null, null, $"It needs the section '{unknown?.Tag}', which only a later release can read.");
    }
}
