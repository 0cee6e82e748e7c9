using System.Text;
using ExcelDataReader;

namespace ReGP.Cli.Tables;

/// <summary>The rows of a workbook's sheet, with the cells that a CSV file of it would have.</summary>
/// <param name="markup">What else is known of the sheet.</param>
/// <param name="decimalMark">The mark with which its numbers are written.</param>
internal sealed class SheetRows(SheetMarkup markup, char decimalMark)
{
    /// <summary>The most rows that the format allows.</summary>
    private const int MostLines = 1 << 20;

    /// <summary>Empty cells take no room in the file, so its size does not limit them.</summary>
    private const long MostCells = 50_000_000;

    /// <summary>For each column, the latest cell that is merged with those below it.</summary>
    private readonly Dictionary<int, (string Text, int LastLine)> _merged = [];

    private readonly SheetCells _cells = new(decimalMark);

    public IEnumerable<Row> Read(byte[] workbook, string sheetName)
    {
        using IExcelDataReader reader = Open(workbook, sheetName);
        long spanned = 0;
        for (int line = 1; reader.Read(); line++)
        {
            spanned += reader.FieldCount;
            if (line > MostLines || spanned > MostCells)
            {
                throw new InvalidDataException($"Sheet '{sheetName}' spans more than the limit of {MostLines} rows or {MostCells} cells: delete what lies far from the table.");
            }

            var cells = new string[reader.FieldCount];
            for (int column = 0; column < cells.Length; column++)
            {
                cells[column] = reader.GetValue(column) is object value ? _cells.TextOf(value, reader.GetNumberFormatString(column, provider: null)) : markup.ErrorAt(line, column) ?? "";
            }

            if (Array.Exists(cells, cell => cell.Length > 0))
            {
                FillMerged(cells, line);
                yield return new Row(line, cells);
            }
        }
    }

    private static IExcelDataReader Open(byte[] workbook, string sheetName)
    {
        // The library's settings ask for Windows-1252.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        IExcelDataReader reader = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(workbook), new ExcelReaderConfiguration { SinglePassMode = true });
        while (reader.Name != sheetName)
        {
            if (!reader.NextResult())
            {
                reader.Dispose();
                throw new InvalidDataException($"Sheet '{sheetName}' has no cells.");
            }
        }

        return reader;
    }

    /// <summary>A cell that is merged down counts in each of its rows. One that is merged across stays in its first column, as a title must.</summary>
    private void FillMerged(string[] cells, int line)
    {
        for (int column = 0; column < cells.Length; column++)
        {
            int lastLine = markup.LastLineOf(line, column);
            if (lastLine > line)
            {
                _merged[column] = (cells[column], lastLine);
            }
            else if (_merged.TryGetValue(column, out (string Text, int LastLine) above) && line <= above.LastLine)
            {
                cells[column] = above.Text;
            }
        }
    }
}
