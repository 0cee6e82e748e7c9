using System.Globalization;
using System.Xml;

namespace ReGP.Cli.Tables;

/// <summary>
/// What the library does not tell of a sheet as it streams the rows: its merged cells, the text of its errors, and the formulas that have
/// no value, which it would give as empty cells.
/// </summary>
internal sealed class SheetMarkup
{
    private const int Letters = 26;

    private readonly Dictionary<(int Line, int Column), int> _mergedDownTo = [];
    private readonly Dictionary<(int Line, int Column), string> _errors = [];

    /// <summary>The cell that is being scanned. Lines count from 1, and columns from 0.</summary>
    private (int Line, int Column) _place;

    private string? _firstFormula, _firstWithoutValue;
    private bool _areAllFormulasZero = true;

    /// <param name="xml">The sheet.</param>
    /// <param name="asksForCalculation">Whether the workbook's writer left the formulas to be calculated. Some such write 0 for every one.</param>
    public SheetMarkup(byte[] xml, bool asksForCalculation)
    {
        // Most large sheets have no formula, error or merged cell, and a search for those is far quicker than a scan.
        ReadOnlySpan<byte> bytes = xml;
        if (bytes.IndexOf("f>"u8) >= 0 || bytes.IndexOf(">#"u8) >= 0 || bytes.IndexOf("mergeCell"u8) >= 0)
        {
            Scan(xml);
        }

        UncalculatedCell = _firstWithoutValue ?? (asksForCalculation && _areAllFormulasZero ? _firstFormula : null);
    }

    /// <summary>The first cell, such as C2, whose formula has no value. Null if there is none.</summary>
    public string? UncalculatedCell { get; }

    /// <summary>The last line of the merged cell that starts here, or this line if none does.</summary>
    public int LastLineOf(int line, int column) => _mergedDownTo.GetValueOrDefault((line, column), line);

    /// <summary>Such as #DIV/0!, or null if the cell holds no error.</summary>
    public string? ErrorAt(int line, int column) => _errors.GetValueOrDefault((line, column));

    /// <summary>The place of a reference such as AB12.</summary>
    private static (int Line, int Column) PlaceOf(string reference)
    {
        int length = 0, column = 0;
        for (; length < reference.Length && char.IsAsciiLetterUpper(reference[length]); length++)
        {
            column = checked((column * Letters) + (reference[length] - 'A' + 1));
        }

        return (int.Parse(reference.AsSpan(length), CultureInfo.InvariantCulture), column - 1);
    }

    private static string LettersOf(int column) => (column < Letters ? "" : LettersOf((column / Letters) - 1)) + (char)('A' + (column % Letters));

    private void Scan(byte[] xml)
    {
        using var reader = XmlReader.Create(new MemoryStream(xml));
        while (reader.Read())
        {
            // A row or a cell that does not give its place follows the one before it.
            switch (reader.NodeType == XmlNodeType.Element ? reader.LocalName : null)
            {
                case "row":
                    _place = (reader.GetAttribute("r") is string line ? int.Parse(line, CultureInfo.InvariantCulture) : _place.Line + 1, -1);
                    break;
                case "c":
                    _place = reader.GetAttribute("r") is string reference ? PlaceOf(reference) : (_place.Line, _place.Column + 1);
                    ScanCell(reader);
                    break;
                case "mergeCell" when reader.GetAttribute("ref")?.Split(':') is [string first, string last]:
                    _mergedDownTo[PlaceOf(first)] = PlaceOf(last).Line;
                    break;
            }
        }
    }

    private void ScanCell(XmlReader reader)
    {
        string? type = reader.GetAttribute("t");
        string? child = null, value = null;
        bool hasFormula = false;
        int depth = reader.Depth;
        bool isEmpty = reader.IsEmptyElement;
        while (!isEmpty && reader.Read() && reader.Depth > depth)
        {
            child = reader.NodeType == XmlNodeType.Element ? reader.LocalName : child;
            hasFormula |= child == "f";
            value = child == "v" && reader.NodeType == XmlNodeType.Text ? reader.Value : value;
        }

        if (type == "e" && value is not null)
        {
            _errors[_place] = value;
        }

        if (hasFormula)
        {
            string Reference() => $"{LettersOf(_place.Column)}{_place.Line}";

            // A formula that gives text may well give none.
            bool hasValue = value is not null || type is "str" or "inlineStr";
            _firstFormula ??= Reference();
            _firstWithoutValue ??= hasValue ? null : Reference();
            _areAllFormulasZero &= value == "0";
        }
    }
}
