using System.IO.Compression;
using System.Security;

namespace ReGP.Tests.Support;

/// <summary>A sheet for <see cref="Xlsx"/>.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Rows">Its rows. A cell is null, a number, a string, or the XML of a cell.</param>
public sealed record XlsxSheet(string Name, params object[][] Rows)
{
    public string State { get; init; } = "visible";

    public string[] Merged { get; init; } = [];
}

/// <summary>A cell's attributes and content, as the format has them.</summary>
public sealed record XlsxCell(string Attributes, string Content);

/// <summary>Writes workbooks straight from the format's XML, so that the reader is checked against no library.</summary>
public static class Xlsx
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string Package = "http://schemas.openxmlformats.org/package/2006/relationships";

    private const string Styles = $"""
        <styleSheet xmlns="{Main}"><numFmts><numFmt numFmtId="164" formatCode="0.0&quot;%&quot;"/></numFmts>
        <cellXfs><xf numFmtId="0"/><xf numFmtId="9"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="2"/><xf numFmtId="46"/></cellXfs></styleSheet>
        """;

    public static XlsxCell Percent(string share) => new("s='1'", $"<v>{share}</v>");

    public static XlsxCell Date(string days) => new("s='2'", $"<v>{days}</v>");

    public static XlsxCell WithPercentLabel(string number) => new("s='3'", $"<v>{number}</v>");

    public static XlsxCell WithTwoDecimals(string number) => new("s='4'", $"<v>{number}</v>");

    public static XlsxCell Duration(string days) => new("s='5'", $"<v>{days}</v>");

    public static XlsxCell Error(string text) => new("t='e'", $"<f>1/0</f><v>{text}</v>");

    public static XlsxCell Formula(string cached) => new("", $"<f>A2*2</f><v>{cached}</v>");

    public static byte[] Of(params XlsxSheet[] sheets) => Of("", sheets);

    public static byte[] Of(string settings, params XlsxSheet[] sheets)
    {
        string tabs = string.Concat(sheets.Select((sheet, i) => $"<sheet name='{sheet.Name}' sheetId='{i + 1}' state='{sheet.State}' r:id='s{i}'/>"));
        string links = string.Concat(sheets.Select((_, i) => $"<Relationship Id='s{i}' Type='{Links}/worksheet' Target='worksheets/sheet{i}.xml'/>"));
        return Zip(
        [
            ("_rels/.rels", $"<Relationships xmlns='{Package}'><Relationship Id='w' Type='{Links}/officeDocument' Target='xl/workbook.xml'/></Relationships>"),
            ("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Links}'><sheets>{tabs}</sheets>{settings}</workbook>"),
            ("xl/_rels/workbook.xml.rels", $"<Relationships xmlns='{Package}'>{links}<Relationship Id='t' Type='{Links}/styles' Target='styles.xml'/></Relationships>"),
            ("xl/styles.xml", Styles),
            .. sheets.Select((sheet, i) => ($"xl/worksheets/sheet{i}.xml", XmlOf(sheet))),
        ]);
    }

    public static byte[] Zip(params (string Name, string Text)[] parts)
    {
        using var content = new MemoryStream();
        using (var zip = new ZipArchive(content, ZipArchiveMode.Create))
        {
            foreach ((string name, string text) in parts)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name).Open());
                writer.Write(text);
            }
        }

        return content.ToArray();
    }

    private static string XmlOf(XlsxSheet sheet)
    {
        string rows = string.Concat(sheet.Rows.Select((row, i) => $"<row r='{i + 1}'>{string.Concat(row.Select((cell, j) => XmlOf(cell, $"{(char)('A' + j)}{i + 1}")))}</row>"));
        string merged = sheet.Merged.Length == 0 ? "" : $"<mergeCells>{string.Concat(sheet.Merged.Select(range => $"<mergeCell ref='{range}'/>"))}</mergeCells>";
        return $"<worksheet xmlns='{Main}'><sheetData>{rows}</sheetData>{merged}</worksheet>";
    }

    private static string XmlOf(object cell, string place) => cell switch
    {
        null => "",
        XlsxCell given => $"<c r='{place}' {given.Attributes}>{given.Content}</c>",
        string text => $"<c r='{place}' t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
        bool truth => $"<c r='{place}' t='b'><v>{(truth ? 1 : 0)}</v></c>",
        _ => FormattableString.Invariant($"<c r='{place}'><v>{cell}</v></c>"),
    };
}
