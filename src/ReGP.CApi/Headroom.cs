namespace ReGP.CApi;

/// <summary>
/// Keeps the heap from filling to its last byte. A call needs a little memory before its try block starts, and to report a failure, and the
/// runtime ends the process if there is none. So a call that keeps what it allocates is refused once most of the heap is in use.
/// </summary>
internal static class Headroom
{
    private const double UsableShare = 0.75;

    /// <summary>Large objects and pinned ones each take the heap's addresses 8 MiB at a time, however few they are.</summary>
    private const long PartlyUsedBytes = 2 * (8 << 20);

    /// <summary>
    /// The collector refuses any new object unless it has a free region, and room for half of its youngest generation. native/host/heap.c sets
    /// both to 1 MiB, so these pieces are enough wherever they lie. Each is below 85,000 bytes, and so is not a large object.
    /// </summary>
    private const int ReservePieces = 40, PieceBytes = 64 << 10;

    private static readonly long UsableBytes = (long)(UsableShare * HeapBytes());

    /// <summary>
    /// For a heap that is full all the same, by one huge call or by the gaps between large objects. A call holds this meanwhile, or fails for want
    /// of it. At other times the collector frees it for whoever needs the room.
    /// </summary>
    private static readonly WeakReference<byte[][]?> Reserve = new(null);

    /// <summary>Makes a call that keeps what it allocates, if there is room.</summary>
    public static void KeepDuring(Action call)
    {
        if (!Reserve.TryGetTarget(out byte[][]? pieces))
        {
            pieces = [.. Enumerable.Range(0, ReservePieces).Select(_ => GC.AllocateUninitializedArray<byte>(PieceBytes))];
            Reserve.SetTarget(pieces);
        }

        if (IsCrowded())
        {
            GC.Collect();
            if (IsCrowded())
            {
                throw StatusException.Of(Status.OutOfMemory, "There is not enough memory: the heap is nearly full.");
            }
        }

        call();
        GC.KeepAlive(pieces);
    }

    private static bool IsCrowded() => GC.GetTotalMemory(forceFullCollection: false) > UsableBytes;

    /// <summary>The limit is zero if there is none. It may come from native/host/heap.c, a container or the environment.</summary>
    private static long HeapBytes()
    {
        IReadOnlyDictionary<string, object> settings = GC.GetConfigurationVariables();
        long addresses = (long)settings["GCRegionRange"] - PartlyUsedBytes;
        long limit = (long)settings["GCHeapHardLimit"];
        return limit == 0 ? addresses : Math.Min(addresses, limit);
    }
}
