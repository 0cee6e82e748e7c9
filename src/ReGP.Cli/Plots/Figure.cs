using System.Globalization;
using ReGP.Persistence;
using ScottPlot;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace ReGP.Cli.Plots;

/// <summary>The look that all plots share, and their files.</summary>
internal static class Figure
{
    public static readonly string[] Extensions = [".png", ".svg"];

    /// <summary>Okabe and Ito's colours, which stay distinct under colour blindness.</summary>
    public static readonly Color Blue = Color.FromHex("#0072B2"), Red = Color.FromHex("#D55E00"), Green = Color.FromHex("#009E73"),
        Purple = Color.FromHex("#CC79A7"), Yellow = Color.FromHex("#E69F00"), Sky = Color.FromHex("#56B4E9");

    private const int Width = 680, Height = 500, PlotsInARow = 3;

    private static readonly string FontName = SKFontManager.Default.FontFamilies.Contains("DejaVu Sans") ? "DejaVu Sans" : Fonts.Default;

    public static Plot New(string title, string xLabel, string yLabel)
    {
        var plot = new Plot();
        plot.Title(title);
        plot.XLabel(xLabel);
        plot.YLabel(yLabel);
        plot.Axes.Left.TickGenerator = new NumericAutomatic { LabelFormatter = Tick };
        plot.Axes.Bottom.TickGenerator = new NumericAutomatic { LabelFormatter = Tick };
        _ = plot.ShowLegend(Edge.Bottom);
        plot.Legend.Orientation = Orientation.Horizontal;
        return plot;
    }

    /// <summary>Labels a vertical axis whose data are decimal logarithms.</summary>
    public static void ShowPowersOfTen(Plot plot) => plot.Axes.Left.TickGenerator = new NumericAutomatic
    {
        LabelFormatter = exponent => Math.Pow(10, exponent).ToString(Math.Abs(exponent) < 2 ? "G2" : "0.#e0", CultureInfo.InvariantCulture),
    };

    public static void Line(Plot plot, double[] x, double[] y, Color color, string legend)
    {
        var line = plot.Add.ScatterLine(x, y, color);
        (line.LineWidth, line.LegendText) = (2, legend);
    }

    public static void Band(Plot plot, double[] x, double[] lower, double[] upper, Color color, string legend = "")
    {
        var band = plot.Add.FillY(x, lower, upper);
        (band.FillColor, band.LineWidth, band.LegendText) = (color.WithAlpha(0.17), 0, legend);
    }

    public static void Dots(Plot plot, IEnumerable<(double X, double Y)> points, Color color, string legend, MarkerShape shape = MarkerShape.FilledCircle)
    {
        Coordinates[] finite = [.. points.Where(point => double.IsFinite(point.X) && double.IsFinite(point.Y)).Select(point => new Coordinates(point.X, point.Y))];
        if (finite.Length > 0)
        {
            var dots = plot.Add.ScatterPoints(finite, color);
            (dots.MarkerSize, dots.MarkerShape, dots.LegendText) = (7, shape, legend);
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
                plots[i].Font.Set(FontName);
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

    private static string Tick(double value) => (value + 0.0).ToString(value == 0 || Math.Abs(value) is >= 1e-3 and < 1e6 ? "G8" : "0.######e0", CultureInfo.InvariantCulture);
}
