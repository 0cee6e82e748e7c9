using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace ReGP.Cli.Tables;

/// <summary>A sheet, as its workbook lists it.</summary>
/// <param name="Name">The name on its tab.</param>
/// <param name="Part">Its file in the archive.</param>
/// <param name="IsVisible">Whether its tab is shown.</param>
/// <param name="HasCells">False for a sheet that is a chart.</param>
internal sealed record WorkbookTab(string Name, string Part, bool IsVisible, bool HasCells);

/// <summary>The zip archive of a workbook, which is known to unpack to no more than a limit.</summary>
internal sealed class WorkbookArchive : IDisposable
{
    private const string Folder = "xl/", IndexPart = Folder + "workbook.xml", LinksPart = Folder + "_rels/workbook.xml.rels";

    private const int ChunkBytes = 1 << 16;

    private readonly ZipArchive _zip;
    private readonly string _path;

    /// <summary>The bytes that each part was found to unpack to.</summary>
    private readonly Dictionary<ZipArchiveEntry, long> _sizes = [];

    public WorkbookArchive(byte[] content, string path, long mostBytes)
    {
        _path = path;
        bool fits;
        try
        {
            _zip = new ZipArchive(new MemoryStream(content));
            fits = Fits(mostBytes);
        }
        catch (InvalidDataException error)
        {
            throw Workbook.Damaged(path, error);
        }

        if (!fits)
        {
            throw new InvalidDataException($"'{path}' unpacks to more than the limit of {mostBytes >> 20} MiB: save the sheet that you need by itself, or as CSV.");
        }

        XElement index = Load(IndexPart);
        ILookup<string?, XElement> links = Load(LinksPart).Elements().ToLookup(link => Attribute(link, "Id"));
        Tabs = [.. Named(index, "sheet").Select(sheet => TabOf(sheet, links[Attribute(sheet, "id")].FirstOrDefault()))];
        AsksForCalculation = Named(index, "calcPr").Any(settings => Attribute(settings, "fullCalcOnLoad") is "1" or "true");
    }

    public IReadOnlyList<WorkbookTab> Tabs { get; }

    /// <summary>Whether the program that wrote it left its formulas for a spreadsheet to calculate.</summary>
    public bool AsksForCalculation { get; }

    /// <summary>The XML of a sheet.</summary>
    public byte[] Unpack(WorkbookTab tab)
    {
        ZipArchiveEntry entry = Find(tab.Part) ?? throw new FormatException($"Its sheet '{tab.Name}' is missing.");
        using Stream part = entry.Open();
        var xml = new byte[_sizes[entry]];
        part.ReadExactly(xml);
        return xml;
    }

    public void Dispose() => _zip.Dispose();

    private static WorkbookTab TabOf(XElement sheet, XElement? link)
    {
        string target = Attribute(link, "Target") ?? "";
        return new WorkbookTab(
            Name: Attribute(sheet, "name") ?? "",
            Part: target.StartsWith('/') ? target[1..] : Folder + target,
            IsVisible: Attribute(sheet, "state") is null or "visible",
            HasCells: Attribute(link, "Type")?.EndsWith("/worksheet", StringComparison.Ordinal) == true);
    }

    /// <summary>Namespaces are passed over, since the strict and the transitional format differ in them.</summary>
    private static IEnumerable<XElement> Named(XElement root, string name) => root.Descendants().Where(element => element.Name.LocalName == name);

    private static string? Attribute(XElement? element, string name) => element?.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value;

    /// <summary>Counts the bytes as they come out, since the sizes that an archive declares may be false.</summary>
    private bool Fits(long mostBytes)
    {
        var chunk = new byte[ChunkBytes];
        long total = 0;
        foreach (ZipArchiveEntry entry in _zip.Entries)
        {
            using Stream part = entry.Open();
            long start = total;
            for (int count; total <= mostBytes && (count = part.Read(chunk)) > 0;)
            {
                total += count;
            }

            _sizes[entry] = total - start;
        }

        return total <= mostBytes;
    }

    private ZipArchiveEntry? Find(string part) => _zip.Entries.FirstOrDefault(entry => entry.FullName.Replace('\\', '/').Equals(part, StringComparison.OrdinalIgnoreCase));

    private XElement Load(string part)
    {
        ZipArchiveEntry entry = Find(part) ?? throw new InvalidDataException($"'{_path}' is a zip archive, but no .xlsx workbook: save the table as .xlsx or CSV.");
        using Stream xml = entry.Open();
        using var reader = XmlReader.Create(xml);
        return XElement.Load(reader);
    }
}
