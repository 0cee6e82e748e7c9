using System.Globalization;
using ReGP.Persistence;
using ScottPlot;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace ReGP.Cli.Plots;

/// <summary>The look that all plots share, and their files.</summary>
internal static class Figure
{
    /// <summary>Half the width of a 95% interval, in deviations.</summary>
    public const double Width95 = 1.96;

    public static readonly string[] Extensions = [".png", ".svg"];

    /// <summary>Okabe and Ito's colours, which stay distinct under colour blindness.</summary>
    public static readonly Color Blue = Color.FromHex("#0072B2"), Red = Color.FromHex("#D55E00"), Green = Color.FromHex("#009E73"),
        Purple = Color.FromHex("#CC79A7"), Yellow = Color.FromHex("#E69F00"), Sky = Color.FromHex("#56B4E9");

    private const int Width = 680, Height = 500, PlotsInARow = 3;

    /// <summary>The characters that fit across a plot and up its side, and the pixels that half a tick's label needs at its right edge.</summary>
    private const int LongestAcross = 52, LongestUp = 36, RightMargin = 36;

    /// <summary>More dots than this are drawn smaller.</summary>
    private const int Crowd = 500;

    public static Plot New(string title, string xLabel, string yLabel)
    {
        var plot = new Plot();
        plot.Title(Shorten(title, LongestAcross));
        plot.XLabel(Shorten(xLabel, LongestAcross));
        plot.YLabel(Shorten(yLabel, LongestUp));
        plot.Axes.Right.MinimumSize = RightMargin;
        plot.Axes.Left.TickGenerator = new NumericAutomatic { LabelFormatter = Tick };
        plot.Axes.Bottom.TickGenerator = new NumericAutomatic { LabelFormatter = Tick };
        _ = plot.ShowLegend(Edge.Bottom);
        plot.Legend.Orientation = Orientation.Horizontal;
        return plot;
    }

    /// <summary>Leaves out the middle of a text that is too long, since names often differ at either end.</summary>
    public static string Shorten(string text, int longest)
    {
        var letters = new StringInfo(Lettering.Legible(text));
        int count = letters.LengthInTextElements;
        return count <= longest ? letters.String : $"{letters.SubstringByTextElements(0, longest / 2)}…{letters.SubstringByTextElements(count - (longest / 2) + 1)}";
    }

    /// <summary>A plot against a count, such as that of the runs.</summary>
    public static Plot OverCount(string title, string xLabel, string yLabel)
    {
        Plot plot = New(title, xLabel, yLabel);
        plot.Axes.Bottom.TickGenerator = WholeTicks();
        return plot;
    }

    /// <summary>Keeps an axis's ticks to whole numbers, if all its values are such.</summary>
    public static void SuitTicks(IAxis axis, IEnumerable<double> values)
    {
        if (values.Where(double.IsFinite).All(double.IsInteger))
        {
            axis.TickGenerator = WholeTicks();
        }
    }

    /// <summary>Round values on an axis whose data are decimal logarithms within a range.</summary>
    public static ITickGenerator PowersOfTen(Interval range)
    {
        const int mostTicks = 8;
        double[] multiples = (range.Upper - range.Lower) switch { < 1 => [1, 1.5, 2, 3, 5, 7], < 2.5 => [1, 2, 5], _ => [1] };
        int first = (int)Math.Floor(range.Lower);
        int decades = (int)Math.Ceiling(range.Upper) - first + 1;
        double[] values = [.. Enumerable.Range(first, decades).Where(power => power % (1 + (decades / mostTicks)) == 0).SelectMany(power => multiples.Select(m => m * Math.Pow(10, power)))];
        return values.Count(value => range.Contains(Math.Log10(value))) < 2
            ? new NumericAutomatic { LabelFormatter = exponent => Terminal.Short(Math.Pow(10, exponent)) }
            : new NumericManual([.. values.Select(Math.Log10)], [.. values.Select(Tick)]);
    }

    /// <summary>Marks where a relaxation range begins, on the vertical axis.</summary>
    public static void Thresholds(Plot plot, IEnumerable<Interval> range)
    {
        string legend = "threshold";
        foreach (double threshold in range.SelectMany(interval => new[] { interval.Lower, interval.Upper }).Where(double.IsFinite))
        {
            plot.Add.HorizontalLine(threshold, 1, Red, LinePattern.Dashed).LegendText = legend;
            legend = "";
        }
    }

    /// <summary>Labels a vertical axis whose data are decimal logarithms.</summary>
    public static void ShowPowersOfTen(Plot plot) => plot.Axes.Left.TickGenerator = new NumericAutomatic
    {
        LabelFormatter = exponent => Math.Pow(10, exponent).ToString(Math.Abs(exponent) < 2 ? "G2" : "0.#e0", CultureInfo.InvariantCulture),
    };

    public static void Line(Plot plot, double[] x, double[] y, Color color, string legend, int width = 2)
    {
        var line = plot.Add.ScatterLine(x, y, color);
        (line.LineWidth, line.LegendText) = (width, legend);
    }

    public static void Band(Plot plot, double[] x, double[] lower, double[] upper, Color color, string legend = "")
    {
        var band = plot.Add.FillY(x, lower, upper);
        (band.FillColor, band.LineWidth, band.LegendText) = (color.WithAlpha(0.17), 0, legend);
    }

    public static void Dots(Plot plot, IEnumerable<(double X, double Y)> points, Color color, string legend, MarkerShape shape = MarkerShape.FilledCircle, int size = 7)
    {
        Coordinates[] finite = [.. points.Where(point => double.IsFinite(point.X) && double.IsFinite(point.Y)).Select(point => new Coordinates(point.X, point.Y))];
        if (finite.Length > 0)
        {
            var dots = plot.Add.ScatterPoints(finite, color);
            (dots.MarkerSize, dots.MarkerShape, dots.LegendText) = (finite.Length > Crowd ? size / 2 : size, shape, legend);
        }
    }

    /// <summary>Saves plots side by side and then row by row, in the format that the file's extension names.</summary>
    public static void Save(string path, params Plot[] plots)
    {
        int width = Width * Math.Min(plots.Length, PlotsInARow);
        int height = Height * ((plots.Length + PlotsInARow - 1) / PlotsInARow);
        void Render(SKCanvas canvas)
        {
            for (int i = 0; i < plots.Length; i++)
            {
                Lettering.Apply(plots[i]);
                plots[i].RenderManager.ClearCanvasBeforeEachRender = false;
                (int row, int column) = Math.DivRem(i, PlotsInARow);
                plots[i].Render(canvas, new PixelRect(column * Width, (column + 1) * Width, (row + 1) * Height, row * Height));
                plots[i].Dispose();
            }
        }

        using var content = new MemoryStream();
        if (path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
        {
            using SKCanvas canvas = SKSvgCanvas.Create(new SKRect(0, 0, width, height), content);
            Render(canvas);
        }
        else
        {
            using var bitmap = new SKBitmap(width, height);
            using var canvas = new SKCanvas(bitmap);
            canvas.Clear(SKColors.White);
            Render(canvas);
            _ = bitmap.Encode(content, SKEncodedImageFormat.Png, 100);
        }

        WholeFile.Replace(path, content.ToArray());
    }

    private static NumericAutomatic WholeTicks() => new() { LabelFormatter = Tick, IntegerTicksOnly = true };

    private static string Tick(double value) => (value + 0.0).ToString(value == 0 || Math.Abs(value) is >= 1e-3 and < 1e6 ? "G8" : "0.######e0", CultureInfo.InvariantCulture);
}
