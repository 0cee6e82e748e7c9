using System.Runtime.InteropServices;
using static ReGP.CApi.Buffers;

namespace ReGP.CApi;

/// <summary>The regp_model calls.</summary>
internal static unsafe class ModelExports
{
    [UnmanagedCallersOnly(EntryPoint = "managed_model_fit")]
    public static Status Fit(nint options, double* points, double* values, long count, long dimension, nint* model) =>
        Boundary.Create(options, model, () => new ModelHandle(Model.Fit(Of(points, count, dimension), Of(values, count), OptionsHandle.OrDefault(options).Fit)));

    [UnmanagedCallersOnly(EntryPoint = "managed_model_fit_noisy")]
    public static Status FitNoisy(nint options, double* points, double* values, double* variances, long count, long dimension, nint* model) => Boundary.Create(
        options, model, () => new ModelHandle(Model.FitNoisy(Of(points, ObservationCount(count), Dimension(dimension)), Of(values, count), Of(variances, count), OptionsHandle.OrDefault(options).Fit)));

    [UnmanagedCallersOnly(EntryPoint = "managed_model_destroy")]
    public static Status Destroy(nint model) => Boundary.Guard(model, () => Handle.Destroy<ModelHandle>(model));

    [UnmanagedCallersOnly(EntryPoint = "managed_model_predict")]
    public static Status Predict(nint model, double* points, long count, long dimension, double* mean, double* sd)
    {
        try
        {
            Model fitted = ModelOf(model);
            fitted.Predict(Points(points, count, dimension, fitted.Dimension), Of(mean, count), Of(sd, count));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Boundary.Fail(model, error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_model_is_only_bound")]
    public static Status IsOnlyBound(nint model, double mean, int* isOnlyBound)
    {
        try
        {
            Out(isOnlyBound) = ModelOf(model).IsOnlyBound(mean) ? 1 : 0;
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Boundary.Fail(model, error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_model_get")]
    public static Status Get(nint model, int field, double* values, long capacity, long* length) =>
        Boundary.Guard(model, () => Copy(Fields.Of(ModelOf(model), (ModelField)field), values, capacity, length));

    [UnmanagedCallersOnly(EntryPoint = "managed_model_to_bytes")]
    public static Status ToBytes(nint model, byte* bytes, long capacity, long* length) => Boundary.Guard(model, () => Copy(ModelOf(model).ToBytes(), bytes, capacity, length));

    [UnmanagedCallersOnly(EntryPoint = "managed_model_from_bytes")]
    public static Status FromBytes(byte* bytes, long length, nint* model) => Boundary.Create(0, model, () => new ModelHandle(Model.FromBytes(Json(bytes, length))));

    [UnmanagedCallersOnly(EntryPoint = "managed_model_save")]
    public static Status Save(nint model, byte* path) => Boundary.Guard(model, () => ModelOf(model).Save(Path(path)));

    [UnmanagedCallersOnly(EntryPoint = "managed_model_load")]
    public static Status Load(byte* path, nint* model) => Boundary.Create(0, model, () => new ModelHandle(Model.Load(Path(path))));

    private static Model ModelOf(nint token) => Handle.Get<ModelHandle>(token).Model;
}
