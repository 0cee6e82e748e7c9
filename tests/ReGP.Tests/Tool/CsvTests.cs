using System.Globalization;
using System.Text;

namespace ReGP.Tests.Tool;

public sealed class CsvTests : Scratch
{
    private const string Clean = "débit,t,y\n0.5,1,1200.5\n1.25,-2,3\n2,4,-7.5\n3.5,0.1,40\n";

    private static readonly string[] Fixed = ["--rho", "1,2", "--relax=100:inf", "--json"];

    [Theory]
    [InlineData("débit,t,y\r\n0.5,1,1200.5\r1.25,-2,3\r\n2,4,-7.5\n3.5,0.1,40")]
    [InlineData("débit;t;y\n0,5;1;1200,5\n1,25;-2;3\n2;4;-7,5\n3,5;0,1;40\n")]
    [InlineData("sep=;\ndébit;t;y\n0,5;1;1.200,5\n1,25;\u22122;3\n2;4;-7,5\n3,5;0,1;40\n")]
    [InlineData("débit\tt\ty\n0.5\t1\t1,200.5\n1.25\t-2\t3\n2\t4\t-7.5\n3.5\t0.1\t40\n")]
    [InlineData("\"débit\",\"t\",\"y\"\n\"0,5\",\"1\",\"1 200,5\"\n\"1,25\",-2,3\n2,4,\"-7,5\"\n\"3,5\",\"0,1\",40\n")]
    [InlineData(" débit , t , y \n\n 0.5 ,\t1, 1200.5\n,,\n1.25,-2,3\u00A0\n  \n2,4,-7.5\n3.5,.1,+4E1\n\n")]
    [InlineData("Pump trial, second day\nRun,7\n\ndébit,t,y,,\n0.5,1,1200.5,,\n1.25,-2,3,,\n2,4,-7.5,,\n3.5,0.1,40,,\n")]
    [InlineData("0.5,1,1200.5\n1.25,-2,3\n2,4,-7.5\n3.5,0.1,40\n")]
    [InlineData("Trial\n0.5,1,1200.5\n1.25,-2,3\n2,4,-7.5\n3.5,0.1,40\n")]
    [InlineData("débit,t,y\nl/s,s,-\n0.5,1,1200.5\n1.25,-2,3\n2,4,-7.5\n3.5,0.1,40\n")]
    [InlineData("débit,note,t,y\n0.5,2\" wide,1,1200.5\n1.25,\"big\" one,-2,3\n2,,4,-7.5\n3.5,\"two\nlines\",0.1,40\n")]
    [InlineData("débit,t,y,remarks\n0.5,1,1200.5,ok\n1.25,-2,3,ok\n2,4,-7.5,late\n3.5,0.1,40,ok\n")]
    [InlineData("débit  t  y\n0.5    1  1200.5\n1.25  -2  3\n2      4  -7.5\n3.5  0.1  40\n")]
    public void AFileAsPeopleSaveItGivesTheCleanResult(string text) => Assert.Equal(Fit(Write("clean.csv", Clean)), Fit(Write("other.csv", text)));

    [Theory, InlineData("utf-8", true), InlineData("utf-16", true), InlineData("utf-16", false), InlineData("utf-16BE", false), InlineData("utf-32", true), InlineData("latin1", false)]
    public void AnyEncodingKeepsTheNames(string name, bool mark)
    {
        var encoding = Encoding.GetEncoding(name);
        File.WriteAllBytes(PathOf("other.csv"), [.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)]);
        _ = Regp(["fit", Write("clean.csv", Clean), "--out", PathOf("model.json"), .. Fixed]).Succeeded();
        Assert.Equal(Regp("predict", PathOf("model.json"), PathOf("clean.csv")).Output, Regp("predict", PathOf("model.json"), PathOf("other.csv")).Succeeded().Output);
    }

    [Fact]
    public void NamesMatchInAnyCaseAndUnicodeForm()
    {
        _ = Regp(["fit", Write("clean.csv", Clean), "--out", PathOf("model.json"), .. Fixed]).Succeeded();
        Expect.Close([3], Regp("predict", PathOf("model.json"), Write("points.csv", "T,de\u0301bit\n-2,1.25\n"), "--json").Json.Numbers("mean"), 1e-9);
    }

    [Fact]
    public void TheLocaleChangesNothing()
    {
        string[] args = ["suggest", Write("clean.csv", Clean), "--bounds=0.5:3.5,-2.5:4.5"];
        (string expected, CultureInfo before) = (Regp(args).Succeeded().Output, CultureInfo.CurrentCulture);
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (commas.NumberFormat.NumberDecimalSeparator, commas.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = commas;
        string actual = Regp(args).Output;
        CultureInfo.CurrentCulture = before;
        Assert.Equal(expected, actual);
    }

    [Theory]
    [InlineData("x,y\n1,2\n\n2,abc\n", "'abc' in row 4, column 2 ('y') is not a number")]
    [InlineData("x,y\nabc,7\n1,2\n2,3\n", "'abc' in row 2, column 1")]
    [InlineData("oops,2\n1,2\n2,3\n", "'oops' in row 1, column 1")]
    [InlineData("x,y\n1,2\n,3\n", "row 3, column 1 ('x') is missing")]
    [InlineData("x,y\n1,2\ninf,3\n", "row 3, column 1 ('x') is not finite")]
    [InlineData("x,y\n1,2\n2,3,5\n", "Row 3 has something in column 3")]
    [InlineData("x;y\n1,5;2\n2.5;3\n", "marks are mixed")]
    [InlineData("x,y\n1,\"1,234\"\n2,5\n", "--decimal")]
    [InlineData("x;y\n1;1.234\n2;5\n", "--decimal")]
    [InlineData("x,x,y\n1,2,3\n2,3,5\n", "Columns 1 and 2 are both named 'x'")]
    [InlineData(",x,y\n0,2,3\n1,3,5\n", "no name for column 1")]
    [InlineData("x,y\n1,\"2\n2,3\n", "Row 2 opens a quote")]
    [InlineData("x,y\n", "no observations")]
    [InlineData("x,y\n5 mm,3\n7 mm,5\n5 mm,4\n", "'5 mm' in row 2, column 1 ('x') is not a number")]
    [InlineData("x,y\n1,2 kg\n2,3 kg\n", "--inputs and --value")]
    [InlineData("x,y\n1,20%\n2,0.3\n", "'0.3' in row 3, column 2 ('y') stands among percentages")]
    [InlineData("", "is empty")]
    [InlineData("PK\u0003\u0004\0workbook", "damaged workbook")]
    [InlineData("ELF\u0002\0program", "not text")]
    public void AWrongOrAmbiguousFileIsRefusedWithItsPlace(string text, string cause) => Regp("fit", Write("data.csv", text)).Refused(cause);

    [Fact]
    public void OfTwoPossibleHeadersTheLowerIsTakenAndThatIsSaid() =>
        Assert.Contains("Row 1 is read as a title", Regp("fit", Write("data.csv", "Pump trial, second day\nx,y\n1,2\n2,3\n")).Succeeded().Error, StringComparison.Ordinal);

    [Fact]
    public void TheDecimalOptionSettlesADoubt()
    {
        string path = Write("data.csv", "x;y\n1;1.234\n2;5\n");
        Assert.Equal([1234, 5], Regp("fit", path, "--decimal", "comma", "--relax=none", "--json").Json.Numbers("relaxed_z"));
        Assert.Equal([1.234, 5], Regp("fit", path, "--decimal", "point", "--relax=none", "--json").Json.Numbers("relaxed_z"));
    }

    [Fact]
    public void ASingleColumnMayHaveDecimalCommas()
    {
        _ = Regp("fit", Write("data.csv", "x,y\n0,1\n1,3\n2,2\n"), "--out", PathOf("model.json")).Succeeded();
        Assert.Equal(Regp("predict", PathOf("model.json"), Write("a.csv", "x\n0.5\n1\n")).Succeeded().Output, Regp("predict", PathOf("model.json"), Write("b.csv", "x\n0,5\n1\n")).Output);
    }

    [Fact]
    public void NamesThatLookLikeFormulasStayTextAndReadBack()
    {
        string data = Write("data.csv", "=1+1,\"@a,b\",y\n0,1,2\n1,0,3\n2,2,9\n");
        _ = Regp("fit", data, "--out", PathOf("model.json")).Succeeded();
        string output = Regp("predict", PathOf("model.json"), data).Output;
        Assert.StartsWith("'=1+1,\"'@a,b\",mean,sd\n", output, StringComparison.Ordinal);
        Assert.Equal(output, Regp("predict", PathOf("model.json"), Write("again.csv", output)).Output);
    }

    [Fact]
    public void TooManyRowsAreRefused() => Regp("fit", Write("data.csv", string.Concat(Enumerable.Range(0, 10_001).Select(i => $"{i},{i}\n")))).Refused("limit of 10000 rows");

    private static string Fit(string path) => Regp(["fit", path, .. Fixed]).Succeeded().Output.Split("\"variance\"")[1];
}
