namespace ReGP.LinearAlgebra;

/// <summary>
/// The lower triangle of a square matrix, stored as horizontal panels two vectors high. Within a
/// panel each column is contiguous and follows the last, so every kernel reads memory in order and
/// nothing is ever repacked.
/// </summary>
/// <remarks>
/// A panel runs to the end of its diagonal block, which is stored whole: both halves for a symmetric
/// matrix, zeros above the diagonal for a factor. Rows past <see cref="Order"/> pad the last panel, so
/// kernels have no tail loop, and the vectors that they take are <see cref="PaddedOrder"/> long.
/// </remarks>
internal sealed class PanelMatrix(int capacity, int height)
{
    private readonly AlignedBuffer _storage = new(PanelStart(Pad(capacity, height), height));

    public int Height { get; } = height;

    public int Order { get; set; }

    public int PaddedOrder => Pad(Order, Height);

    /// <summary>The entry in a row and a column that is not past the row's diagonal block.</summary>
    public ref double this[int row, int column] => ref _storage.Span[RowStart(row) + (column * Height)];

    public Span<double> Storage => _storage.Span;

    /// <summary>Rounds up to a multiple of the height, a power of two.</summary>
    public static int Pad(int count, int height) => (count + height - 1) & -height;

    /// <summary>The offset of the panel that starts at a row.</summary>
    public static int PanelStart(int firstRow, int height) => firstRow * (firstRow + height) / 2;

    /// <summary>The offset of a row's first entry. The next ones follow at steps of the height.</summary>
    public static int RowStart(int row, int height) => PanelStart(row & -height, height) + (row & (height - 1));

    public int RowStart(int row) => RowStart(row, Height);

    /// <summary>The panel that starts at a row.</summary>
    public Span<double> Panel(int firstRow) => Storage.Slice(PanelStart(firstRow, Height), (firstRow + Height) * Height);

    public ref double GetPinnableReference() => ref _storage.GetPinnableReference();

    public void Release() => _storage.Release();

    /// <summary>Makes the padding that of the identity, which leaves the factor and inverse of the rest unchanged.</summary>
    public void PadWithIdentity()
    {
        int padded = PaddedOrder, first = padded - Height;
        if (padded == Order)
        {
            return;
        }

        Span<double> panel = Panel(first);
        for (int row = Order - first; row < Height; row++)
        {
            for (int at = row; at < panel.Length; at += Height)
            {
                panel[at] = 0;
            }
        }

        panel[(Order * Height)..].Clear();
        for (int row = Order; row < padded; row++)
        {
            panel[(row * Height) + row - first] = 1;
        }
    }
}
