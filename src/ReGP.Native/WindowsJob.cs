using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ReGP.Native;

/// <summary>A job object: a process and all that it starts from now on, orphans too. Disposing of it ends none of them.</summary>
internal sealed unsafe class WindowsJob : SafeHandleZeroOrMinusOneIsInvalid
{
    private const int BasicAccounting = 1;
    private const uint KilledExitCode = 1;

    /// <summary>The job stays empty if the process has already ended, or may join none.</summary>
    public WindowsJob(SafeProcessHandle process)
        : base(ownsHandle: true)
    {
        SetHandle(CreateJobObjectW(attributes: 0, name: 0));
        _ = AssignProcessToJobObject(handle, process.DangerousGetHandle());
    }

    public bool IsEmpty
    {
        get
        {
            Accounting counts = default;
            return QueryInformationJobObject(handle, BasicAccounting, &counts, sizeof(Accounting), written: 0) == 0 || counts.ActiveProcesses == 0;
        }
    }

    /// <summary>Does not wait for the processes to be gone.</summary>
    public void Kill() => _ = TerminateJobObject(handle, KilledExitCode);

    protected override bool ReleaseHandle() => CloseHandle(handle) != 0;

    [DllImport(Windows.Kernel)]
    private static extern nint CreateJobObjectW(nint attributes, nint name);

    [DllImport(Windows.Kernel)]
    private static extern int AssignProcessToJobObject(nint job, nint process);

    [DllImport(Windows.Kernel)]
    private static extern int QueryInformationJobObject(nint job, int kind, Accounting* counts, int bytes, nint written);

    [DllImport(Windows.Kernel)]
    private static extern int TerminateJobObject(nint job, uint exitCode);

    [DllImport(Windows.Kernel)]
    private static extern int CloseHandle(nint handle);

    /// <summary>JOBOBJECT_BASIC_ACCOUNTING_INFORMATION.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 48)]
    private struct Accounting
    {
        [FieldOffset(40)]
        public uint ActiveProcesses;
    }
}
