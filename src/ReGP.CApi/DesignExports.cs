using System.Runtime.InteropServices;
using System.Text;
using ReGP.Numerics;
using static ReGP.CApi.Buffers;

namespace ReGP.CApi;

/// <summary>The calls that make, save and destroy designs.</summary>
internal static unsafe class DesignExports
{
    [UnmanagedCallersOnly(EntryPoint = "managed_optimizer_create")]
    public static Status CreateOptimizer(nint options, double* lower, double* upper, int* kinds, long dimension, nint* design) =>
        Boundary.Create(options, design, () => new DesignHandle(OptionsHandle.OrDefault(options).NewOptimizer(Variables(OptionsHandle.OrDefault(options), lower, upper, kinds, dimension))));

    [UnmanagedCallersOnly(EntryPoint = "managed_level_set_create")]
    public static Status CreateLevelSet(nint options, double* lower, double* upper, int* kinds, long dimension, double level, nint* design) =>
        Boundary.Create(options, design, () => new DesignHandle(OptionsHandle.OrDefault(options).NewLevelSet(Variables(OptionsHandle.OrDefault(options), lower, upper, kinds, dimension), level)));

    [UnmanagedCallersOnly(EntryPoint = "managed_design_destroy")]
    public static Status Destroy(nint design) => Use(design, handle =>
    {
        Handle.Destroy<DesignHandle>(design);
        handle.Design.ReleaseMemory();
    });

    [UnmanagedCallersOnly(EntryPoint = "managed_design_ensure_capacity")]
    public static Status EnsureCapacity(nint design, int capacity) => Use(design, handle => Headroom.KeepDuring(() => handle.Design.EnsureCapacity(capacity)));

    [UnmanagedCallersOnly(EntryPoint = "managed_design_measure_least_step")]
    public static Status MeasureLeastStep(nint design, double* seconds) => Use(design, handle => Out(seconds) = handle.Design.MeasureLeastStep().TotalSeconds);

    [UnmanagedCallersOnly(EntryPoint = "managed_design_candidate_name")]
    public static Status CandidateName(nint design, long row, byte* name, long capacity, long* length) => Use(design, handle =>
    {
        IReadOnlyList<string> names = handle.Candidates.Names;
        Check.That(row >= 0 && row < names.Count, null, $"There is no name of candidate {row}: the list has {names.Count} names, counted from 0.");
        Copy<byte>(Encoding.UTF8.GetBytes($"{names[(int)row]}\0"), name, capacity, length);
    });

    [UnmanagedCallersOnly(EntryPoint = "managed_design_to_bytes")]
    public static Status ToBytes(nint design, byte* bytes, long capacity, long* length) => Use(design, handle => Copy(handle.Design.ToBytes(), bytes, capacity, length));

    [UnmanagedCallersOnly(EntryPoint = "managed_design_from_bytes")]
    public static Status FromBytes(nint options, byte* bytes, long length, nint* design) =>
        Boundary.Create(options, design, () =>
        {
            OptimizerOptions callbacks = OptionsHandle.OrDefault(options).Optimizer;
            return new DesignHandle(SequentialDesign.FromBytes(Of(bytes, length), callbacks.Clock, callbacks.Admits));
        });

    [UnmanagedCallersOnly(EntryPoint = "managed_design_save")]
    public static Status Save(nint design, byte* path) => Use(design, handle => handle.Design.Save(Path(path)));

    [UnmanagedCallersOnly(EntryPoint = "managed_design_load")]
    public static Status Load(nint options, byte* path, nint* design) =>
        Boundary.Create(options, design, () =>
        {
            OptimizerOptions callbacks = OptionsHandle.OrDefault(options).Optimizer;
            return new DesignHandle(SequentialDesign.FromBytes(Persistence.WholeFile.Read(Path(path)), callbacks.Clock, callbacks.Admits));
        });

    [UnmanagedCallersOnly(EntryPoint = "managed_optimizer_hypervolume")]
    public static Status Hypervolume(nint design, double* reference, long count, double* volume) =>
        Use(design, handle => Out(volume) = handle.Optimizer.Hypervolume(Of(reference, count)));

    public static Status Use(nint design, Action<DesignHandle> call) => Boundary.Guard(design, () =>
    {
        using DesignHandle.Lease lease = DesignHandle.Use(design, out DesignHandle handle);
        call(handle);
    });
}
