using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ReGP.Native;

/// <summary>What Windows knows about a file and .NET does not say. On another system there is no answer.</summary>
internal static unsafe class Windows
{
    public const string Kernel = "kernel32.dll";

    private const int SharingViolation = unchecked((int)0x80070020), LockViolation = unchecked((int)0x80070021);

    /// <summary>Whether a file could not be used because another program has it open.</summary>
    public static bool IsOpenElsewhere(Exception error) => error is IOException { HResult: SharingViolation or LockViolation };

    /// <summary>The same under every name of a file. Null if nothing is there, or if its file system does not number its files.</summary>
    public static (uint Volume, ulong Index)? IdentityOf(string path)
    {
        if (!OperatingSystem.IsWindows() || !File.Exists(path))
        {
            return null;
        }

        using SafeFileHandle file = File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        FileInformation facts = default;
        bool isKnown = GetFileInformationByHandle(file.DangerousGetHandle(), &facts) != 0 && facts.Index is not (0 or ulong.MaxValue);
        return isKnown ? (facts.Volume, facts.Index) : null;
    }

    [DllImport(Kernel)]
    private static extern int GetFileInformationByHandle(nint file, FileInformation* facts);

    /// <summary>BY_HANDLE_FILE_INFORMATION.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 52)]
    private struct FileInformation
    {
        [FieldOffset(28)]
        public uint Volume;

        [FieldOffset(44)]
        public uint IndexHigh;

        [FieldOffset(48)]
        public uint IndexLow;

        public readonly ulong Index => ((ulong)IndexHigh << 32) | IndexLow;
    }
}
