namespace ReGP.Numerics;

/// <summary>The numbers from zero up, to be taken in the order of their keys. It is a binary heap, so taking a few costs far less than a sort.</summary>
internal sealed class LeastFirst(int capacity)
{
    private readonly double[] _keys = new double[capacity];
    private readonly int[] _items = new int[capacity];
    private int _count;

    /// <summary>Starts again with some numbers, and returns their keys for the caller to write. <see cref="Arrange"/> must follow.</summary>
    public Span<double> Fill(int count)
    {
        _count = count;
        for (int i = 0; i < count; i++)
        {
            _items[i] = i;
        }

        return _keys.AsSpan(0, count);
    }

    public void Arrange()
    {
        for (int parent = (_count / 2) - 1; parent >= 0; parent--)
        {
            Sink(parent, _keys[parent], _items[parent]);
        }
    }

    public int Take(out double key)
    {
        int item = _items[0];
        key = _keys[0];
        _count--;
        Sink(0, _keys[_count], _items[_count]);
        return item;
    }

    /// <summary>Puts an item at a place or below it, and moves the lesser ones on its way up.</summary>
    private void Sink(int place, double key, int item)
    {
        for (int child = (2 * place) + 1; child < _count; child = (2 * place) + 1)
        {
            child += child + 1 < _count && _keys[child + 1] < _keys[child] ? 1 : 0;
            if (!(_keys[child] < key))
            {
                break;
            }

            _keys[place] = _keys[child];
            _items[place] = _items[child];
            place = child;
        }

        _keys[place] = key;
        _items[place] = item;
    }
}
