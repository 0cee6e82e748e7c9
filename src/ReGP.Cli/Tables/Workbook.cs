using System.Xml;
using ExcelDataReader.Exceptions;

namespace ReGP.Cli.Tables;

/// <summary>Tells a workbook from text, and reads one sheet of it. The tool never writes to one.</summary>
internal static class Workbook
{
    private static readonly string[] Extensions = [".xlsx", ".xlsm", ".xls"];

    private static ReadOnlySpan<byte> ZipSignature => "PK\u0003\u0004"u8;

    /// <summary>The start of a compound file, which holds an old workbook or an encrypted one.</summary>
    private static ReadOnlySpan<byte> CompoundSignature => [0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1, 0x1A, 0xE1];

    /// <summary>Whether a file starts as a workbook does, of any age.</summary>
    public static bool Is(ReadOnlySpan<byte> content) => content.StartsWith(ZipSignature) || content.StartsWith(CompoundSignature);

    public static bool HasExtension(string path) => Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether a path has the name of a workbook, or leads to one under another name. Nothing may be written there.</summary>
    public static bool IsAt(string path)
    {
        if (HasExtension(path))
        {
            return true;
        }

        if (!File.Exists(path) || Native.Linux.Inspect(path) is { IsRegular: false })
        {
            return false;
        }

        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        Span<byte> start = stackalloc byte[CompoundSignature.Length];
        return Is(start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)]);
    }

    /// <summary>The first rows that are not blank, of the sheet that the source names.</summary>
    public static List<Row> Read(byte[] content, TableSource source, int mostRows)
    {
        if (content.AsSpan().StartsWith(CompoundSignature))
        {
            bool isEncrypted = content.AsSpan().IndexOf(System.Text.Encoding.Unicode.GetBytes("EncryptedPackage")) >= 0;
            throw new InvalidDataException(isEncrypted
                ? $"'{source.Path}' is encrypted: save a copy without its password."
                : $"'{source.Path}' is in the old format of .xls files: save it as .xlsx or CSV.");
        }

        try
        {
            using var archive = new WorkbookArchive(content, source.Path, source.MaxUnpackedBytes);
            WorkbookTab tab = Choose(archive.Tabs, source);
            var markup = new SheetMarkup(archive.Unpack(tab), archive.AsksForCalculation);
            if (markup.UncalculatedCell is string cell)
            {
                throw new InvalidDataException($"The formula in cell {cell} of sheet '{tab.Name}' was never calculated: open '{source.Path}' in a spreadsheet, recalculate it and save it.");
            }

            List<Row> rows = [.. new SheetRows(markup, source.DecimalMark ?? '.').Read(content, tab.Name).Take(mostRows)];
            return rows.Count > 0 ? rows : throw new InvalidDataException($"Sheet '{tab.Name}' of '{source.Path}' is empty.");
        }
        catch (Exception error) when (error is XmlException or ExcelReaderException or FormatException or OverflowException or ArgumentException
            or IndexOutOfRangeException or NullReferenceException or KeyNotFoundException)
        {
            // The library has no one exception for a part that breaks the format.
            throw Damaged(source.Path, error);
        }
    }

    public static InvalidDataException Damaged(string path, Exception cause) => new($"'{path}' is a damaged workbook, and cannot be read. {cause.Message}", cause);

    /// <summary>A name comes before a number, which counts the tabs that the user sees.</summary>
    private static WorkbookTab Choose(IReadOnlyList<WorkbookTab> tabs, TableSource source)
    {
        WorkbookTab[] visible = [.. tabs.Where(tab => tab.IsVisible)];
        string names = Names.Quote(visible.Select(tab => tab.Name));
        if (source.Sheet is null)
        {
            WorkbookTab first = visible.FirstOrDefault(tab => tab.HasCells) ?? throw new InvalidDataException($"'{source.Path}' shows no sheet of cells.");
            if (tabs.Count > 1)
            {
                source.Note($"Sheet '{first.Name}' is read, out of {names}; --sheet names another.");
            }

            return first;
        }

        if (Names.Matches([.. tabs.Select(tab => tab.Name)], source.Sheet) is [int place, ..])
        {
            return tabs[place];
        }

        return int.TryParse(source.Sheet, out int number) && number >= 1 && number <= visible.Length
            ? visible[number - 1]
            : throw new InvalidDataException($"There is no sheet '{source.Sheet}': '{source.Path}' has {names}.");
    }
}
