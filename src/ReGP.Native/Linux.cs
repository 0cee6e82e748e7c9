using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ReGP.Native;

/// <summary>What a path leads to.</summary>
internal readonly record struct FileFacts(bool IsRegular, uint Owner, uint Group, (ulong Device, ulong Inode) Identity);

/// <summary>The few system calls that .NET does not offer, or whose errors it drops. On another system each does nothing.</summary>
internal static unsafe class Linux
{
    private const string Libc = "libc";
    private const int DontNeed = 4, CurrentFolder = -100, CloseOnExec = 0x80000, Interrupted = 4, Unsupported = 22;

    /// <summary>The fields of statx that are asked for: type, mode, owner, group and inode.</summary>
    private const uint Wanted = 0x11B;

    /// <summary>Drops the whole pages within some memory that the caller keeps pinned.</summary>
    public static void ReleasePages(nint start, long bytes)
    {
        long page = Environment.SystemPageSize;
        long first = (start + page - 1) & -page;
        long end = (start + bytes) & -page;
        if (OperatingSystem.IsLinux() && end > first)
        {
            _ = madvise((nint)first, (nuint)(end - first), DontNeed);
        }
    }

    /// <summary>Follows links. Null if nothing is there.</summary>
    public static FileFacts? Inspect(string path)
    {
        const int typeMask = 0xF000, regular = 0x8000;
        Statx facts = default;
        fixed (byte* name = Utf8(path))
        {
            bool exists = OperatingSystem.IsLinux() && statx(CurrentFolder, name, 0, Wanted, &facts) == 0;
            return exists ? new FileFacts((facts.Mode & typeMask) == regular, facts.Owner, facts.Group, (facts.Device, facts.Inode)) : null;
        }
    }

    /// <summary>False if this process may not give the file away.</summary>
    public static bool TryChangeOwner(SafeFileHandle file, FileFacts like) => fchown((int)file.DangerousGetHandle(), like.Owner, like.Group) == 0;

    /// <summary>Waits until a file is on disk.</summary>
    /// <exception cref="IOException">It is not.</exception>
    public static void Sync(FileStream file, string path)
    {
        file.Flush(flushToDisk: !OperatingSystem.IsLinux());
        if (OperatingSystem.IsLinux())
        {
            Sync((int)file.SafeFileHandle.DangerousGetHandle(), $"'{path}'");
        }
    }

    /// <summary>The same for the names in a folder. One that may be written but not read cannot be waited for.</summary>
    public static void SyncFolder(string folder)
    {
        fixed (byte* name = Utf8(folder))
        {
            int descriptor = OperatingSystem.IsLinux() ? open(name, CloseOnExec) : -1;
            if (descriptor >= 0)
            {
                using var owner = new SafeFileHandle(descriptor, ownsHandle: true);
                Sync(descriptor, $"The folder '{folder}'");
            }
        }
    }

    /// <summary>Asks a process to end, as the kill command does.</summary>
    public static void Terminate(int process)
    {
        const int terminate = 15;
        _ = OperatingSystem.IsLinux() ? kill(process, terminate) : 0;
    }

    /// <summary>
    /// .NET ignores SIGPIPE, and a program that it starts would too. A handler that does nothing has the same effect in this process,
    /// and gives way to the default in a new program.
    /// </summary>
    public static void StopIgnoringBrokenPipes()
    {
        const int brokenPipe = 13;
        _ = OperatingSystem.IsLinux() ? signal(brokenPipe, NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), "getpid")) : 0;
    }

    private static void Sync(int descriptor, string what)
    {
        int error;
        do
        {
            error = fsync(descriptor) == 0 ? 0 : Marshal.GetLastPInvokeError();
        }
        while (error == Interrupted);

        if (error is not (0 or Unsupported))
        {
            throw new IOException($"{what} could not be written to disk: {Marshal.GetPInvokeErrorMessage(error)}.");
        }
    }

    private static byte[] Utf8(string text) => System.Text.Encoding.UTF8.GetBytes(text + '\0');

    [DllImport(Libc)]
    private static extern int madvise(nint start, nuint bytes, int advice);

    [DllImport(Libc)]
    private static extern int statx(int folder, byte* path, int flags, uint mask, Statx* facts);

    [DllImport(Libc)]
    private static extern int fchown(int descriptor, uint owner, uint group);

    [DllImport(Libc)]
    private static extern int open(byte* path, int flags);

    [DllImport(Libc)]
    private static extern int kill(int process, int signal);

    [DllImport(Libc)]
    private static extern nint signal(int signal, nint handler);

    [DllImport(Libc, SetLastError = true)]
    private static extern int fsync(int descriptor);

    /// <summary>Unlike that of stat, this layout is the same on every architecture.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private struct Statx
    {
        [FieldOffset(20)]
        public uint Owner;

        [FieldOffset(24)]
        public uint Group;

        [FieldOffset(28)]
        public ushort Mode;

        [FieldOffset(32)]
        public ulong Inode;

        [FieldOffset(136)]
        public ulong Device;
    }
}
