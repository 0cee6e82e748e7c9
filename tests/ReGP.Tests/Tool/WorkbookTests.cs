using System.Buffers.Binary;
using System.Text;
using ReGP.Cli.Tables;

namespace ReGP.Tests.Tool;

public sealed class WorkbookTests : Scratch
{
    private static readonly byte[] CompoundFile = [0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1, 0x1A, 0xE1, 0, 0];

    private static readonly XlsxSheet First = new("First", ["x", "y"], [1, 10], [2, 30]), Second = new("Second", ["x", "y"], [1, 5], [2, 7]);

    [Fact]
    public void NumbersKeepEveryDigitWhateverTheirFormatShows() =>
        Assert.Equal([0.30000000000000004, 1.234, -1.5e-7, 1234.5678901234567], Values(Column(Xlsx.WithTwoDecimals("0.30000000000000004"), 1.234, -1.5e-7, 1234.5678901234567)));

    [Fact]
    public void TheDecimalOptionChangesTextAndNoNumber()
    {
        string path = Column(1.234, "2,5");
        Assert.Equal([1.234, 2.5], Values(path, "--decimal", "comma"));
        Regp("fit", path).Refused("'2,5' in row 3, column 2 ('y') is stored as text");
    }

    [Fact]
    public void PercentagesAreReadAsTheyAreShown()
    {
        Assert.Equal([7, 28.5, 0.001], Values(Column(Xlsx.Percent("0.07"), Xlsx.Percent("0.285"), Xlsx.Percent("1E-5"))));
        Assert.Equal([7, 28.5], Values(Column(Xlsx.WithPercentLabel("7"), Xlsx.WithPercentLabel("28.5"))));
        Regp("fit", Column(Xlsx.Percent("0.07"), 0.285)).Refused("'0.285' in row 3", "could be a fraction");
    }

    [Fact]
    public void TextDatesAndBooleansAreNoNumbers()
    {
        // Day 45356 of a workbook's calendar is 5 March 2024.
        Table table = Read(Save(new XlsxSheet("S", ["a", "b", "c", "d", "e", "f", "y"], ["007", "=1+1", true, Xlsx.Date("45356"), Xlsx.Date("45356.75"), Xlsx.Duration("1.25"), 1])));
        Assert.Equal(["007", "=1+1", "TRUE", "2024-03-05", "2024-03-05 18:00:00", "30:00:00"], Enumerable.Range(0, 6).Select(column => table.Label(table.Rows[0], column)));
        Assert.All(Enumerable.Range(0, 6), column => Assert.True(table.IsText(column)));
    }

    [Fact]
    public void APlainNumberThatIsStoredAsTextIsRead() => Assert.Equal([1.5, -2, 3], Values(Column("1.5", "-2", 3)));

    [Fact]
    public void AFormulaGivesItsLastValue() => Assert.Equal([2, 0], Values(Column(Xlsx.Formula("2"), new XlsxCell("t='str'", "<f>\"\"</f><v></v>"), Xlsx.Formula("0"))));

    [Fact]
    public void AFormulaThatWasNeverCalculatedIsRefused()
    {
        Regp("fit", Column(1, Xlsx.Formula(""), 3)).Refused("cell B3 of sheet 'S' was never calculated");
        var zeros = new XlsxSheet("S", ["x", "y"], [1, Xlsx.Formula("0")], [2, Xlsx.Formula("0")]);
        Regp("fit", Save(Xlsx.Of("<calcPr fullCalcOnLoad='1'/>", zeros))).Refused("cell B2 of sheet 'S' was never calculated");
    }

    [Theory, InlineData("#DIV/0!"), InlineData("#SPILL!")]
    public void AnErrorIsNamed(string error) => Regp("fit", Column(1, Xlsx.Error(error), 3)).Refused($"'{error}' in row 3, column 2 ('y') is not a number");

    [Fact]
    public void NotAvailableIsAMissingValue() => Assert.Equal([1, 3], Values(Column(1, Xlsx.Error("#N/A"), 3)));

    [Fact]
    public void TitlesGapsAndMergedCellsGiveTheTableThatIsSeen()
    {
        var sheet = new XlsxSheet("S", [null, "Pump trial"], [], [null, "solvent", "x", "y"], [null, "water", 1, 5], [null, null, 2, 6], [], [null, "oil", 1, 8], [null, null, 2, 9])
        {
            Merged = ["B1:D1", "B4:B5"],
        };
        Table table = Read(Save(sheet));
        Assert.Equal(["solvent", "x", "y"], table.Header);
        Assert.Equal([4, 5, 7, 8], table.Rows.Select(row => row.Line));
        Assert.Equal(["water", "water", "oil", ""], table.Cells(0));
    }

    [Fact]
    public void TheSheetIsChosenByNameOrNumberOrElseNamed()
    {
        string path = Save(new XlsxSheet("Lists", ["x", "y"], [1, 0], [2, 1]) { State = "hidden" }, First, Second);
        Assert.Equal([10, 30], Values(path));
        Assert.Contains("Sheet 'First' is read, out of 'First', 'Second'", Regp("fit", path).Error, StringComparison.Ordinal);
        Assert.Equal([5, 7], Values(path, "--sheet", "second"));
        Assert.Equal([5, 7], Values(path, "--sheet", "2"));
        Assert.Equal([0, 1], Values(path, "--sheet", "Lists"));
        Regp("fit", path, "--sheet", "3").Refused("no sheet '3'", "'First', 'Second'");
        Regp("fit", Write("data.csv", "x,y\n1,2\n"), "--sheet", "1").Refused("--sheet needs an .xlsx workbook");
        Regp("fit", Save(new XlsxSheet("Blank"), First)).Refused("Sheet 'Blank'", "is empty");
    }

    [Fact]
    public void PredictAndSuggestReadAWorkbook()
    {
        string path = Save(First, Second);
        _ = Regp("fit", path, "--relax=none", "--out", PathOf("model.json")).Succeeded();
        Expect.Close([10, 30], Regp("predict", PathOf("model.json"), path, "--sheet", "Second", "--json").Json.Numbers("mean"), 1e-6);
        Assert.Equal(10, Regp("suggest", path, "--var", "x=0:3", "--json").Json.Number("best_value"));
    }

    [Fact]
    public void WhatIsNoWorkbookIsRefusedAsWhatItIs()
    {
        Regp("fit", Save(CompoundFile)).Refused("old format of .xls");
        Regp("fit", Save([.. CompoundFile, .. Encoding.Unicode.GetBytes("EncryptedPackage")])).Refused("is encrypted");
        Regp("fit", Save(Xlsx.Zip(("content.xml", "<a/>")))).Refused("no .xlsx workbook");
        Regp("fit", Save(Xlsx.Of(First)[..300])).Refused("damaged workbook");
        Regp("fit", Column(1, new XlsxCell("", "<v>2"))).Refused("damaged workbook");
        Regp("fit", Write("page.xlsx", "<html><table></table></html>")).Refused("a web page");
    }

    [Fact]
    public void TheUnpackedSizeIsLimitedWhateverTheArchiveDeclares()
    {
        const int limit = 1 << 20;
        byte[] large = Xlsx.Of(First, new XlsxSheet("Padding", [new string('a', 2 * limit)]));
        Table Within(byte[] content, string sheet) => new(content, Source("book.xlsx") with { MaxUnpackedBytes = limit, Sheet = sheet });

        Assert.Contains("limit of 1 MiB", Assert.Throws<InvalidDataException>(() => Within(large, "First")).Message, StringComparison.Ordinal);
        _ = Assert.Throws<InvalidDataException>(() => Within(Declaring(large, 1000), "Padding"));
        Assert.Equal(2, Within(Declaring(Xlsx.Of(First, Second), 2 * limit), "First").Rows.Count);
    }

    [Fact]
    public void AWorkbookIsNeverWrittenTo()
    {
        byte[] content = Xlsx.Of(First);
        string data = Write("data.csv", "x,y\n1,2\n2,3\n");
        foreach (string path in new[] { PathOf("book.xlsx"), PathOf("renamed.csv") })
        {
            File.WriteAllBytes(path, content);
            Regp("fit", data, "--out", path).Refused("never writes");
            Regp(["run", "--var", "x=0:3", "--budget", "3", "--log", path, "--", .. Echo, "{x}"]).Refused("workbook");
            Assert.Equal(content, File.ReadAllBytes(path));
            Assert.True(Read(path).IsWorkbook);
        }

        Assert.False(Read(data).IsWorkbook);
    }

    /// <summary>Changes the size that the archive's directory gives for its last part.</summary>
    private static byte[] Declaring(byte[] archive, int size)
    {
        const int sizeField = 24;
        byte[] changed = [.. archive];
        BinaryPrimitives.WriteInt32LittleEndian(changed.AsSpan(changed.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + sizeField), size);
        return changed;
    }

    private static TableSource Source(string path) => new(path, Encoding: null, DecimalMark: null, _ => { });

    private static Table Read(string path) => Source(path).Read();

    private static double[] Values(string path, params string[] options) => Regp(["fit", path, "--relax=none", "--json", .. options]).Json.Numbers("relaxed_z");

    /// <summary>A workbook with these cells as its values.</summary>
    private string Column(params object[] cells) => Save(new XlsxSheet("S", [["x", "y"], .. cells.Select((cell, i) => new[] { 10 * i, cell })]));

    private string Save(params XlsxSheet[] sheets) => Save(Xlsx.Of(sheets));

    private string Save(byte[] content)
    {
        File.WriteAllBytes(PathOf("book.xlsx"), content);
        return PathOf("book.xlsx");
    }
}
